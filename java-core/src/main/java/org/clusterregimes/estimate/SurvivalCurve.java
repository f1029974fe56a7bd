package org.clusterregimes.estimate;

import org.clusterregimes.data.Vectors;

/** The share of people whose value exceeds each of some increasing values. */
public record SurvivalCurve(double[] values, double[] above) {
  /** The curve at its ends, and wherever it has fallen by one part in {@code points}. */
  public static SurvivalCurve of(double[] values, double[] weights, int points) {
    double[] levels = Vectors.distinct(values);
    int[] rank = Vectors.denseRanks(values);
    double total = Vectors.sum(weights);
    double[] above = new double[levels.length];
    for (int row = 0; row < values.length; row++) {
      if (rank[row] > 0) {
        above[rank[row] - 1] += weights[row] / total;
      }
    }
    for (int i = levels.length - 2; i >= 0; i--) {
      above[i] += above[i + 1];
    }
    int[] kept =
        Vectors.where(
            levels.length,
            i -> i == 0 || Math.ceil(above[i] * points) < Math.ceil(above[i - 1] * points));
    return new SurvivalCurve(Vectors.pick(levels, kept), Vectors.pick(above, kept));
  }
}
