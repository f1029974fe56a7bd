package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.run.Workers;

/**
 * How well the data support each supply of each curve.
 *
 * @param unsupported the share of people sent to a treatment that people like them almost never got
 * @param effectiveSize Kish's effective sample size under the regime's inverse-probability weights
 * @param overlap for each arm, the share of its people in equal bins of the propensity
 */
public record Positivity(double[] unsupported, double[] effectiveSize, double[][] overlap) {
  /** "Almost never" is a chance below this. */
  public static final double RARE = 0.025;

  private static final int BINS = 40;

  static Positivity of(Cohort cohort, Predictions predictions, List<Served> curves, Strata strata) {
    int size = cohort.size();
    double[] propensity = predictions.propensity();
    double[] unsupported =
        Served.mixed(
            curves,
            cohort.weight(),
            Vectors.of(size, row -> propensity[row] > 1 - RARE ? 1 : 0),
            Vectors.of(size, row -> propensity[row] < RARE ? 1 : 0));
    double[] inverse = new double[size];
    double[][] overlap = new double[2][BINS];
    double floor = Math.max(predictions.trim(), 1e-12);
    for (int row = 0; row < size; row++) {
      int arm = cohort.treatment()[row];
      double chance = arm * propensity[row] + (1 - arm) * (1 - propensity[row]);
      inverse[row] = cohort.weight()[row] / Vectors.clamp(chance, floor, 1 - floor);
      overlap[arm][Math.min(BINS - 1, (int) (propensity[row] * BINS))] += cohort.weight()[row];
    }
    for (double[] bins : overlap) {
      double total = Vectors.sum(bins);
      Arrays.setAll(bins, bin -> total > 0 ? bins[bin] / total : 0);
    }
    return new Positivity(
        Arrays.stream(unsupported).map(share -> Vectors.clamp(share, 0, 1)).toArray(),
        effectiveSizes(cohort.treatment(), inverse, curves, strata),
        overlap);
  }

  private static double[] effectiveSizes(
      int[] arm, double[] inverse, List<Served> curves, Strata strata) {
    double[][] sums = new double[2][strata.count()];
    double[][] squares = new double[2][strata.count()];
    for (int row = 0; row < arm.length; row++) {
      sums[arm[row]][strata.ofRow()[row]] += inverse[row];
      squares[arm[row]][strata.ofRow()[row]] += inverse[row] * inverse[row];
    }
    ToDoubleFunction<IntToDoubleFunction> kish =
        chances -> {
          Workers.checkCancelled();
          double sum = 0;
          double square = 0;
          for (int s = 0; s < strata.count(); s++) {
            double chance = chances.applyAsDouble(strata.example()[s]);
            sum += chance * sums[1][s] + (1 - chance) * sums[0][s];
            square += chance * chance * squares[1][s] + (1 - chance) * (1 - chance) * squares[0][s];
          }
          return square > 0 ? sum * sum / square : 0;
        };
    return Served.chances(curves).stream().mapToDouble(kish).toArray();
  }
}
