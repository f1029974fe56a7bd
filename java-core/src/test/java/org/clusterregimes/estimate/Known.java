package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * A weighted cohort of three bands whose nuisances are supplied, so that sums can be done by hand.
 */
public record Known(Cohort cohort, double[] band, double[] m0, double[] m1, double[] e) {
  public static final Seed SEED = new Seed(1);
  public static final double TRIM = 0.05;

  public static Known draw(int rows, int rowsPerId, boolean binary) {
    Random random = new Random(rows);
    double[] band = Vectors.of(rows, row -> row % 10 < 2 ? 3 : row % 10 < 5 ? 2 : 1);
    double[] e = random.doubles(rows, 0.01, 0.99).toArray();
    int[] treatment =
        Arrays.stream(e).mapToInt(chance -> random.nextDouble() < chance ? 1 : 0).toArray();
    double[] outcome =
        Vectors.of(
            rows,
            row -> {
              double risk = 0.6 - 0.1 * band[row] + 0.15 * band[row] * treatment[row];
              return binary ? Math.floor(random.nextDouble() + risk) : risk + random.nextGaussian();
            });
    Cohort cohort =
        new Cohort(
            outcome,
            treatment,
            random.doubles(rows, 1, 3).toArray(),
            IntStream.range(0, rows).map(row -> row / rowsPerId).toArray(),
            binary);
    return new Known(
        cohort,
        band,
        random.doubles(rows, 0.2, 0.5).toArray(),
        random.doubles(rows, 0.5, 0.9).toArray(),
        e);
  }

  public Nuisances nuisances() {
    return new Nuisances(
        Regression.supplied(m0), Regression.supplied(m1), Regression.supplied(e), TRIM);
  }

  /** The highest band first. */
  public Study study(Supply... supplies) {
    return new Study(
        cohort, nuisances(), null, List.of(new Curve(Priority.of(band), List.of(supplies))));
  }

  public Evaluation fit(Estimator estimator, Supply... supplies) {
    return Evaluation.of(study(supplies), estimator, 1, SEED, Workers.of(1));
  }

  public double mean(IntToDoubleFunction value) {
    return Vectors.mean(Vectors.of(band.length, value), cohort.weight());
  }

  /** Each row's chance in a large cluster. */
  public double[] chances(double capacity) {
    double[] ahead = Vectors.of(4, own -> mean(row -> band[row] > own ? 1 : 0));
    return Vectors.of(
        band.length,
        row -> {
          int own = (int) band[row];
          return Math.max(0, Math.min(1, (capacity - ahead[own]) / (ahead[own - 1] - ahead[own])));
        });
  }

  /** 1{A = a} over the trimmed chance of it. */
  public double inverse(int arm, int row) {
    double bounded = Math.max(TRIM, Math.min(1 - TRIM, e[row]));
    return cohort.treatment()[row] != arm ? 0 : 1 / (arm == 1 ? bounded : 1 - bounded);
  }

  public double phi(int arm, int row) {
    double mean = (arm == 1 ? m1 : m0)[row];
    return mean + inverse(arm, row) * (cohort.outcome()[row] - mean);
  }

  /** S = phi0 + q (D - tau) + kappa tau, where the units run out in the middle band. */
  public double[] scores(double capacity) {
    double[] q = chances(capacity);
    double tau =
        mean(row -> band[row] == 2 ? phi(1, row) - phi(0, row) : 0)
            / mean(row -> band[row] == 2 ? 1 : 0);
    return Vectors.of(
        q.length, row -> phi(0, row) + q[row] * (phi(1, row) - phi(0, row) - tau) + capacity * tau);
  }
}
