package org.clusterregimes.learn.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Link;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * How far each measured covariate moves the odds of treatment, given the others: the gamma that
 * would have been needed had it gone unrecorded. It is the factor that holds for 95% of people, as
 * the largest is only noise.
 */
public final class CovariateStrength {
  private static final double PERCENTILE = 95;
  private static final int MOST_ROWS = 20_000;
  private static final int MOST_SMOOTHED_COLUMNS = 30;

  private CovariateStrength() {}

  /**
   * One factor for each set of a design's columns.
   *
   * @param flexible whether the propensity may bend
   */
  public static double[] of(
      Cohort cohort,
      Design design,
      List<int[]> covariates,
      boolean flexible,
      Seed seed,
      Workers workers) {
    int[] people =
        Arrays.stream(seed.child("strength").permutation(cohort.size()))
            .limit(MOST_ROWS)
            .sorted()
            .toArray();
    Learner learner = flexible && design.columns() <= MOST_SMOOTHED_COLUMNS ? new Gam() : new Glm();
    Function<int[], double[]> logOdds =
        dropped -> {
          int[] rows = Vectors.range(people.length);
          Sample sample =
              new Sample(
                  without(design, people, dropped),
                  rows,
                  Vectors.of(people.length, i -> cohort.treatment()[people[i]]),
                  Vectors.pick(cohort.weight(), people),
                  rows,
                  Family.BINOMIAL);
          return Arrays.stream(learner.fit(sample, seed).predict(sample.design(), rows))
              .map(Link.LOGIT::predictor)
              .toArray();
        };
    double[] full = logOdds.apply(new int[0]);
    return workers
        .map(
            covariates.size(),
            c -> {
              double[] reduced = logOdds.apply(covariates.get(c));
              return Math.exp(
                  new Percentile()
                      .evaluate(
                          Vectors.of(full.length, i -> Math.abs(full[i] - reduced[i])),
                          PERCENTILE));
            })
        .stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  private static Design without(Design design, int[] rows, int[] dropped) {
    int[] kept =
        Vectors.where(design.columns(), j -> Arrays.stream(dropped).noneMatch(own -> own == j));
    DesignBuilder builder = new DesignBuilder(Arrays.stream(kept).map(design::term).toArray());
    for (int row : rows) {
      for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
        int column = Arrays.binarySearch(kept, design.column(entry));
        if (column >= 0) {
          builder.add(column, design.value(entry));
        }
      }
      builder.endRow(0);
    }
    return builder.build();
  }
}
