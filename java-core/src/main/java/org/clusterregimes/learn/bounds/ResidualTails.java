package org.clusterregimes.learn.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Cells;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Folds;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.cells.Cell;
import org.clusterregimes.learn.crossfit.Scorer;
import org.clusterregimes.learn.regression.ArmRows;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.run.Seed;
import org.clusterregimes.score.Scores;

/**
 * The tails of a continuous outcome. For {@link Cells} they are each cell's own. Otherwise the
 * outcome is its mean plus a modelled spread times a residual, whose law may change with the mean,
 * and is taken from other ids. Any error in that only widens the bounds.
 */
record ResidualTails(double[] outcome, List<Arm> arms, double least, double most) implements Tails {
  private static final int PARTS = 5;
  private static final int LEAST_PER_BIN = 50;
  private static final int MOST_SMOOTHED_COLUMNS = 100;
  private static final double LEAST_SPREAD = 0.1;

  /** Each row's centre and spread in one arm, and which of the laws its residual has. */
  record Arm(double[] centre, double[] spread, int[] law, List<WeightedValues> laws) {}

  static Tails fit(Scorer scorer, Scores fitted, Seed seed) {
    Cohort cohort = scorer.cohort();
    double[] weights =
        Vectors.of(cohort.size(), row -> cohort.weight()[row] * fitted.knownWeight(row));
    List<Arm> arms = new ArrayList<>();
    for (int a = 0; a < fitted.arms(); a++) {
      int arm = a;
      Regression regression = scorer.nuisance(Role.OUTCOME).regression(arm);
      Training seen =
          new Training(
              cohort,
              Vectors.where(weights.length, row -> fitted.arm()[row] == arm && weights[row] > 0),
              weights,
              seed);
      int[] rows = ArmRows.of(regression, Vectors.range(weights.length), arm, weights.length);
      arms.add(
          regression.learner() instanceof Cells
              ? byCell(regression.design(), rows, seen)
              : byMean(regression, rows, fitted.means()[arm], seen));
    }
    return new ResidualTails(
        cohort.outcome(), arms, StatUtils.min(cohort.outcome()), StatUtils.max(cohort.outcome()));
  }

  private static Arm byCell(Design design, int[] rows, Training seen) {
    Map<Cell, Integer> numbers = new HashMap<>();
    int[] cell =
        Arrays.stream(rows)
            .map(row -> numbers.computeIfAbsent(Cell.at(design, row), key -> numbers.size()))
            .toArray();
    List<WeightedValues> laws =
        new ArrayList<>(
            Collections.nCopies(numbers.size(), new WeightedValues(new double[0], new double[0])));
    Grouping cells = Grouping.of(seen.people(), cell);
    for (int c = 0; c < cells.count(); c++) {
      int[] own = cells.members(c);
      laws.set(
          cell[own[0]],
          new WeightedValues(
              Vectors.pick(seen.cohort().outcome(), own), Vectors.pick(seen.weights(), own)));
    }
    return new Arm(new double[rows.length], Vectors.filled(rows.length, 1), cell, laws);
  }

  private static Arm byMean(Regression regression, int[] rows, double[] mean, Training seen) {
    Cohort cohort = seen.cohort();
    int[] people = seen.people();
    double[] spread = spreads(regression, rows, mean, seen);
    int bins =
        (int)
            Math.max(
                1, Math.min(Math.pow(people.length, 0.25), (double) people.length / LEAST_PER_BIN));
    double[] sorted = Vectors.sorted(Vectors.pick(mean, people));
    double[] edges =
        Vectors.distinct(
            Vectors.of(bins - 1, k -> sorted[(int) ((k + 1L) * sorted.length / bins)]));
    int[] part = Folds.assign(cohort.unit(), row -> 0, PARTS, seen.seed().child("tails"));
    int[] law = new int[rows.length];
    Arrays.setAll(
        law,
        row ->
            PARTS * (int) Arrays.stream(edges).filter(edge -> edge < mean[row]).count()
                + part[row]);
    List<WeightedValues> laws = new ArrayList<>();
    for (int k = 0; k < PARTS * (edges.length + 1); k++) {
      int own = k;
      int[] others =
          Arrays.stream(people)
              .filter(row -> law[row] / PARTS == own / PARTS && law[row] != own)
              .toArray();
      laws.add(
          new WeightedValues(
              Vectors.of(
                  others.length,
                  i -> (cohort.outcome()[others[i]] - mean[others[i]]) / spread[others[i]]),
              Vectors.pick(seen.weights(), others)));
    }
    return new Arm(mean, spread, law, laws);
  }

  /** A regression of the absolute residuals. */
  private static double[] spreads(Regression regression, int[] rows, double[] mean, Training seen) {
    int[] people = seen.people();
    Design design = regression.design();
    if (people.length < LEAST_PER_BIN || design.columns() == 0) {
      return Vectors.filled(rows.length, 1);
    }
    Sample sample =
        Samples.of(
            seen,
            people,
            design,
            Vectors.pick(rows, people),
            Vectors.of(
                people.length, i -> Math.abs(seen.cohort().outcome()[people[i]] - mean[people[i]])),
            Family.GAUSSIAN);
    double least = LEAST_SPREAD * Samples.meanTarget(sample) + 1e-100;
    Learner learner = design.columns() <= MOST_SMOOTHED_COLUMNS ? new Gam() : new Glm();
    return Arrays.stream(learner.fit(sample, seen.seed()).predict(design, rows))
        .map(own -> Math.max(least, own))
        .toArray();
  }

  @Override
  public Losses losses(Scores scores, int arm, double gamma, int direction) {
    Arm own = arms.get(arm);
    double[][] byLaw =
        own.laws.stream()
            .map(law -> law.quantileAndLoss(gamma, direction))
            .toArray(double[][]::new);
    IntToDoubleFunction expected = row -> own.spread[row] * byLaw[own.law[row]][1];
    return new Losses(
        expected,
        row -> {
          double quantile =
              Vectors.clamp(
                  own.centre[row] + own.spread[row] * byLaw[own.law[row]][0], least, most);
          return scores.knownWeight(row)
              * (WeightedValues.loss(outcome[row] - quantile, gamma, direction)
                  - expected.applyAsDouble(row));
        });
  }
}
