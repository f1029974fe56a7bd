package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/**
 * The covariance that {@link ScoreMoments} gives for independent rows, in O(rows + strata x
 * scores^2) time. Within a stratum each score is phi0 + q D + r with q and r fixed, so the
 * stratum's means and cross-products of phi0, D and Y are all that is needed.
 */
final class StratifiedCovariance {
  /** With fewer rows than this in the average stratum, going row by row is as fast. */
  private static final int WORTHWHILE = 8;

  private StratifiedCovariance() {}

  static boolean suits(Cohort cohort, Strata strata) {
    return cohort.units() == cohort.size() && (long) strata.count() * WORTHWHILE <= cohort.size();
  }

  static double[][] of(Cohort cohort, Scores scores, List<Served> curves, Strata strata) {
    double[] weights = cohort.weight();
    double[][] parts = {scores.untreated(), scores.effect(), scores.outcome()};
    double[] mass = strata.sums(row -> weights[row] * weights[row]);
    double[][] mean = new double[3][];
    double[][][] within = new double[3][3][];
    int[] stratum = strata.ofRow();
    for (int a = 0; a < 3; a++) {
      double[] first = parts[a];
      double[] sums = strata.sums(row -> weights[row] * weights[row] * first[row]);
      double[] firstMean = Vectors.of(mass.length, s -> sums[s] / mass[s]);
      mean[a] = firstMean;
      for (int b = 0; b <= a; b++) {
        double[] second = parts[b];
        double[] secondMean = mean[b];
        within[a][b] =
            strata.sums(
                row ->
                    weights[row]
                        * weights[row]
                        * (first[row] - firstMean[stratum[row]])
                        * (second[row] - secondMean[stratum[row]]));
        within[b][a] = within[a][b];
      }
    }
    List<IntToDoubleFunction> chances = Served.chances(curves);
    List<IntToDoubleFunction> displacements = scores.displacements(curves);
    double[] values =
        Vectors.append(scores.values(weights, curves), Vectors.mean(scores.outcome(), weights));
    int last = values.length - 1;
    double[][] covariance = new double[values.length][values.length];
    for (int s = 0; s < mass.length; s++) {
      Workers.checkCancelled();
      int row = strata.example()[s];
      double[][] loading = {
        Vectors.of(values.length, j -> j < last ? 1 : 0),
        Vectors.of(values.length, j -> j < last ? chances.get(j).applyAsDouble(row) : 0),
        Vectors.of(values.length, j -> j < last ? 0 : 1)
      };
      double[] gap =
          Vectors.of(
              values.length,
              j -> (j < last ? displacements.get(j).applyAsDouble(row) : 0) - values[j]);
      for (int a = 0; a < 3; a++) {
        Vectors.addScaled(gap, mean[a][s], loading[a]);
        double[] spread = new double[values.length];
        for (int b = 0; b < 3; b++) {
          Vectors.addScaled(spread, within[a][b][s], loading[b]);
        }
        addOuter(covariance, 1, loading[a], spread);
      }
      addOuter(covariance, mass[s], gap, gap);
    }
    double total = Vectors.sum(weights);
    double scale = weights.length / (weights.length - 1.0) / (total * total);
    double[][] symmetric = new double[values.length][];
    Arrays.setAll(
        symmetric,
        j -> Vectors.of(values.length, k -> scale * covariance[Math.max(j, k)][Math.min(j, k)]));
    return symmetric;
  }

  private static void addOuter(double[][] matrix, double factor, double[] left, double[] right) {
    for (int j = 0; j < left.length; j++) {
      if (left[j] != 0) {
        Vectors.addScaled(matrix[j], factor * left[j], right);
      }
    }
  }
}
