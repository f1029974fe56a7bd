package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/**
 * Sums over independent units, from which the scores' means and covariance follow. A unit has
 * weight W and, for each score, the deviation z = the sum over its rows of w (S - centre).
 *
 * @param centre any value near each score's mean, which keeps the sums well conditioned
 * @param sum the sum of z
 * @param withWeight the sum of z W
 * @param cross the sum of z z', row after row
 * @param weight the sum of W
 * @param weightSquares the sum of W squared
 */
public record ScoreMoments(
    double[] centre,
    double[] sum,
    double[] withWeight,
    double[] cross,
    double weight,
    double weightSquares,
    int units) {

  private static final int UNITS_AT_ONCE = 128;

  /** Costs O(rows x scores + units x scores^2) time, and no memory per row and score. */
  static ScoreMoments of(
      Cohort cohort, int[] rows, List<IntToDoubleFunction> scores, double[] centre) {
    int count = scores.size();
    double[] sum = new double[count];
    double[] withWeight = new double[count];
    double[] cross = new double[count * count];
    Grouping byUnit = Grouping.of(rows, cohort.unit());
    double weight = 0;
    double weightSquares = 0;
    for (int from = 0; from < byUnit.count(); from += UNITS_AT_ONCE) {
      int to = Math.min(byUnit.count(), from + UNITS_AT_ONCE);
      double[] weights = byUnit.sums(from, to, row -> cohort.weight()[row]);
      weight += Vectors.sum(weights);
      weightSquares += Vectors.dot(weights, weights);
      double[][] deviations = new double[count][];
      for (int j = 0; j < count; j++) {
        Workers.checkCancelled();
        IntToDoubleFunction score = scores.get(j);
        double middle = centre[j];
        deviations[j] =
            byUnit.sums(
                from, to, row -> cohort.weight()[row] * (score.applyAsDouble(row) - middle));
        sum[j] += Vectors.sum(deviations[j]);
        withWeight[j] += Vectors.dot(deviations[j], weights);
        for (int k = 0; k <= j; k++) {
          cross[j * count + k] += Vectors.dot(deviations[j], deviations[k]);
        }
      }
    }
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < j; k++) {
        cross[k * count + j] = cross[j * count + k];
      }
    }
    return new ScoreMoments(centre, sum, withWeight, cross, weight, weightSquares, byUnit.count());
  }

  double mean(int j) {
    return centre[j] + sum[j] / weight;
  }

  /** The sum of z_j z_k, had the deviations been taken from other centres. */
  double crossAbout(int j, int k, double[] centres) {
    double shiftJ = centres[j] - centre[j];
    double shiftK = centres[k] - centre[k];
    return cross[j * centre.length + k]
        - (shiftJ * withWeight[k] + shiftK * withWeight[j])
        + shiftJ * shiftK * weightSquares;
  }

  /** The sandwich covariance of the scores' weighted means. */
  double[][] covariance() {
    double[] means = Vectors.of(centre.length, this::mean);
    double scale = units / (units - 1.0) / (weight * weight);
    double[][] covariance = new double[means.length][];
    Arrays.setAll(covariance, j -> Vectors.of(means.length, k -> scale * crossAbout(j, k, means)));
    return covariance;
  }
}
