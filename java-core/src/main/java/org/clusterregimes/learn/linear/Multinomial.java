package org.clusterregimes.learn.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Link;
import org.clusterregimes.learn.regression.Samples;
import org.jspecify.annotations.Nullable;

/**
 * The multinomial logit, by turns. With the other arms held still, one arm's likelihood is that of
 * a logistic regression with an offset, so aliased columns and separation are dealt with as there.
 */
public final class Multinomial {
  private static final int MOST_TURNS = 200;
  private static final double COLD_TOLERANCE = 1e-8;
  private static final double WARM_TOLERANCE = 1e-4;

  /** Under separation the chances creep on for ever. */
  private static final double SEPARATED_TOLERANCE = 1e-4;

  private Multinomial() {}

  /**
   * For each arm, a model of its log odds against the commonest.
   *
   * @param samples of the same rows, each with its arm's indicator as the target
   */
  public static List<Model> fit(List<Sample> samples, @Nullable List<Model> earlier) {
    Sample first = samples.get(0);
    int arms = samples.size();
    int commonest =
        IntStream.range(0, arms)
            .boxed()
            .max(Comparator.comparingDouble(arm -> Samples.meanTarget(samples.get(arm))))
            .orElseThrow();
    int base =
        earlier == null
            ? commonest
            : IntStream.range(0, arms)
                .filter(arm -> isZero(earlier.get(arm)))
                .findFirst()
                .orElse(commonest);
    LinearModel[] models = new LinearModel[arms];
    Arrays.setAll(
        models,
        arm ->
            earlier != null
                ? (LinearModel) earlier.get(arm)
                : new LinearModel(
                    Family.GAUSSIAN,
                    new double[first.design().columns()],
                    List.of(),
                    new double[0]));
    List<double[]> logOdds =
        new ArrayList<>(
            Arrays.stream(models)
                .map(model -> model.predict(first.design(), first.rows()))
                .toList());
    double tolerance = earlier == null ? COLD_TOLERANCE : WARM_TOLERANCE;
    double moved = 1;
    for (int turn = 0; turn < MOST_TURNS && moved > tolerance; turn++) {
      moved = 0;
      for (int arm : Vectors.where(arms, own -> own != base)) {
        double[] others = logSumOfOthers(logOdds, arm);
        LinearModel own = againstOthers(samples.get(arm), others, models[arm]);
        // Once the odds have run off, a further fit may not see that they are still running.
        models[arm] =
            new LinearModel(
                Family.GAUSSIAN,
                own.coefficients(),
                own.aliases(),
                own.isSeparated() ? own.runaway() : models[arm].runaway());
        double[] before = logOdds.set(arm, models[arm].predict(first.design(), first.rows()));
        for (int i = 0; i < before.length; i++) {
          moved =
              Math.max(
                  moved,
                  Math.abs(
                      Link.LOGIT.mean(logOdds.get(arm)[i] - others[i])
                          - Link.LOGIT.mean(before[i] - others[i])));
        }
        tolerance = own.isSeparated() ? SEPARATED_TOLERANCE : tolerance;
      }
    }
    return List.of(models);
  }

  private static boolean isZero(Model model) {
    return Arrays.stream(((LinearModel) model).coefficients()).allMatch(own -> own == 0);
  }

  /** From each arm's log odds, numbers in proportion to the chances. */
  public static List<double[]> sizes(List<double[]> logOdds) {
    double[] total = logSumOfOthers(logOdds, -1);
    return logOdds.stream()
        .map(own -> Vectors.of(own.length, i -> Math.exp(own[i] - total[i])))
        .toList();
  }

  private static double[] logSumOfOthers(List<double[]> logOdds, int arm) {
    int[] others = Vectors.where(logOdds.size(), other -> other != arm);
    double[] total = logOdds.get(others[0]).clone();
    for (int k = 1; k < others.length; k++) {
      double[] own = logOdds.get(others[k]);
      Arrays.setAll(
          total,
          i -> Math.max(total[i], own[i]) + Math.log1p(Math.exp(-Math.abs(total[i] - own[i]))));
    }
    return total;
  }

  /** Newton's method reorders the rows, so each carries its position in place of its id. */
  private static LinearModel againstOthers(Sample sample, double[] others, LinearModel start) {
    return new LinearFits(
            own -> new Shifted(new RowLikelihood(own), Vectors.pick(others, own.unit())))
        .fit(
            new Sample(
                sample.design(),
                sample.rows(),
                sample.target(),
                sample.weight(),
                Vectors.range(others.length),
                sample.family()),
            start);
  }

  private record Shifted(Likelihood inner, double[] shift) implements Likelihood {
    private double[] shifted(double[] predictor) {
      return Vectors.of(shift.length, i -> predictor[i] - shift[i]);
    }

    @Override
    public void evaluate(double[] predictor, double[] residual, double[] curvature) {
      inner.evaluate(shifted(predictor), residual, curvature);
    }

    @Override
    public double loss(double[] predictor) {
      return inner.loss(shifted(predictor));
    }
  }
}
