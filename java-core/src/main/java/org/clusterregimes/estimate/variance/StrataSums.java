package org.clusterregimes.estimate.variance;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.value.OneStep;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.run.Workers;

/**
 * The covariance that {@link IdSums} gives for independent rows, in O(rows + strata x scores^2)
 * time. Within a stratum each score is phi0 + q D + r with q and r fixed, so the stratum's means
 * and cross-products of phi0, D and Y are all that is needed.
 */
public final class StrataSums {
  /** With fewer rows than this in the average stratum, going row by row is as fast. */
  private static final int WORTHWHILE = 8;

  private StrataSums() {}

  public static boolean suits(Cohort cohort, Strata strata) {
    return cohort.units() == cohort.size() && (long) strata.count() * WORTHWHILE <= cohort.size();
  }

  /** The values are the scores' weighted means. */
  public static double[][] of(
      Cohort cohort, OneStep scores, TreatmentChances treatment, Strata strata, double[] values) {
    double[] weights = IdSums.jackknifeWeights(cohort, Vectors.range(cohort.size()));
    Moments[] moments = Moments.byStratum(weights, scores, strata);
    List<IntToDoubleFunction> chances = treatment.byRow();
    List<IntToDoubleFunction> displacements = treatment.displacements(scores.effect());

    int regimes = chances.size();
    double[][] covariance = new double[values.length][values.length];
    for (int s = 0; s < moments.length; s++) {
      Workers.checkCancelled();
      int row = strata.example()[s];
      double[][] loading = {
        Vectors.of(values.length, j -> j < regimes ? 1 : 0),
        Vectors.of(values.length, j -> j < regimes ? chances.get(j).applyAsDouble(row) : 0),
        Vectors.of(values.length, j -> j < regimes ? 0 : 1)
      };
      double[] gap =
          Vectors.of(
              values.length,
              j -> (j < regimes ? displacements.get(j).applyAsDouble(row) : 0) - values[j]);
      for (int a = 0; a < 3; a++) {
        Vectors.addScaled(gap, moments[s].mean(a), loading[a]);
        double[] spread = new double[values.length];
        for (int b = 0; b < 3; b++) {
          Vectors.addScaled(spread, moments[s].within(a, b), loading[b]);
        }
        addOuter(covariance, 1, loading[a], spread);
      }
      addOuter(covariance, moments[s].mass, gap, gap);
    }

    double[][] symmetric = new double[values.length][];
    Arrays.setAll(
        symmetric, j -> Vectors.of(values.length, k -> covariance[Math.max(j, k)][Math.min(j, k)]));
    return symmetric;
  }

  private static void addOuter(double[][] matrix, double factor, double[] left, double[] right) {
    for (int j = 0; j < left.length; j++) {
      if (left[j] != 0) {
        Vectors.addScaled(matrix[j], factor * left[j], right);
      }
    }
  }

  /** Sums of phi0, D and Y under squared weights, taken about an example's values for accuracy. */
  private static final class Moments {
    private final double[] origin;
    private final double[] sum = new double[3];
    private final double[] cross = new double[9];
    private double mass;

    private Moments(double... origin) {
      this.origin = origin;
    }

    static Moments[] byStratum(double[] weights, OneStep scores, Strata strata) {
      double[] untreated = scores.untreated();
      double[] effect = scores.effect();
      double[] outcome = scores.observed();
      Moments[] moments =
          Arrays.stream(strata.example())
              .mapToObj(row -> new Moments(untreated[row], effect[row], outcome[row]))
              .toArray(Moments[]::new);
      for (int row = 0; row < weights.length; row++) {
        moments[strata.ofRow()[row]].add(
            weights[row] * weights[row], untreated[row], effect[row], outcome[row]);
      }
      return moments;
    }

    private void add(double weight, double untreated, double effect, double outcome) {
      double first = untreated - origin[0];
      double second = effect - origin[1];
      double third = outcome - origin[2];
      mass += weight;
      sum[0] += weight * first;
      sum[1] += weight * second;
      sum[2] += weight * third;
      cross[0] += weight * first * first;
      cross[1] += weight * first * second;
      cross[2] += weight * first * third;
      cross[4] += weight * second * second;
      cross[5] += weight * second * third;
      cross[8] += weight * third * third;
    }

    double mean(int a) {
      return origin[a] + sum[a] / mass;
    }

    double within(int a, int b) {
      return cross[3 * Math.min(a, b) + Math.max(a, b)] - sum[a] * sum[b] / mass;
    }
  }
}
