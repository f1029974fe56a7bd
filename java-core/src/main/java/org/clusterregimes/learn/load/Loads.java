package org.clusterregimes.learn.load;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.linear.Likelihood;
import org.clusterregimes.learn.linear.LinearFits;
import org.clusterregimes.learn.linear.LinearModel;
import org.clusterregimes.learn.regression.ArmRows;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.run.Seed;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/**
 * Each row's mean cost or stay if treated: s. It is known beforehand, or learned from the treated.
 *
 * @param seen each row's own, which if modelled counts only for the treated
 */
public record Loads(double[] mean, double[] seen, @Nullable Fitted fitted) {
  /** A flexible learner may stray to zero, which would put a person first in any queue. */
  private static final double LEAST_SHARE = 0.05;

  /** How the means were learned. */
  public record Fitted(Cohort cohort, int arm, Regression regression, Model model) {}

  public static Loads known(double[] amounts) {
    InputException.require(
        Arrays.stream(amounts).allMatch(own -> own >= 0 && Double.isFinite(own)),
        "Every cost or stay must be finite, and 0 or more.");
    return new Loads(amounts, amounts, null);
  }

  /** {@link Glm} has a log link here, fitted by Poisson's quasi-likelihood. */
  public static Loads modelled(
      double[] amounts, int arm, Regression regression, Training training) {
    Cohort cohort = training.cohort();
    int[] treated = ArmRows.trainingPeople(regression, training, arm);
    Samples.requireSome(treated.length > 0, ArmRows.name(arm));
    Sample sample =
        Samples.of(
            training,
            treated,
            regression.design(),
            treated,
            known(Vectors.pick(amounts, treated)).seen,
            Family.GAUSSIAN);
    double mean = Samples.meanTarget(sample);
    Learner learner = regression.learner();
    Model model;
    if (learner instanceof Glm && mean > 0) {
      double[] start = Vectors.of(sample.design().columns(), j -> j == 0 ? Math.log(mean) : 0);
      model =
          new PositiveModel(
              new LinearFits(own -> new LogLinear(own, mean))
                  .fit(sample, new LinearModel(Family.GAUSSIAN, start, List.of(), new double[0])),
              true,
              0);
    } else {
      model =
          new PositiveModel(
              learner.fit(sample, training.seed().child("loads")),
              false,
              learner.isFlexible() ? LEAST_SHARE * mean : 0);
    }
    return new Loads(
        model.predictTraining(regression.design(), Vectors.range(amounts.length), cohort.unit()),
        amounts,
        new Fitted(cohort, arm, regression, model));
  }

  /** Learned again from the rows that have weight, if any of them was treated. */
  public Loads under(double[] weights, Seed seed) {
    if (fitted == null
        || weights == fitted.cohort.weight()
        || IntStream.range(0, weights.length).noneMatch(row -> weights[row] > 0 && isSeen(row))) {
      return this;
    }
    return modelled(
        seen,
        fitted.arm,
        fitted.regression,
        new Training(
            fitted.cohort, Vectors.where(weights.length, row -> weights[row] > 0), weights, seed));
  }

  public boolean isSeen(int row) {
    return fitted == null || fitted.cohort.treatment()[row] == fitted.arm;
  }

  /** What each row's own residual counts for in its score: A / e if modelled, and else nothing. */
  public double[] lift(Scores scores) {
    return Vectors.of(
        mean.length, row -> fitted != null && isSeen(row) ? scores.boundedWeight(row) : 0);
  }

  /** Divided by the mean, so that no unit of money or time changes when Newton's method stops. */
  private record LogLinear(Sample sample, double scale) implements Likelihood {
    @Override
    public void evaluate(double[] predictor, double[] residual, double[] curvature) {
      for (int i = 0; i < predictor.length; i++) {
        curvature[i] = sample.weight()[i] * Math.exp(predictor[i]) / scale;
        residual[i] = sample.weight()[i] * sample.target()[i] / scale - curvature[i];
      }
    }

    @Override
    public double loss(double[] predictor) {
      return Vectors.dot(
              sample.weight(),
              Vectors.of(
                  predictor.length,
                  i -> Math.exp(predictor[i]) - sample.target()[i] * predictor[i]))
          / scale;
    }
  }
}
