package org.clusterregimes.learn.bounds;

import java.util.Arrays;
import org.clusterregimes.data.Vectors;

/** An empirical distribution, which gives any quantile and its mean loss in logarithmic time. */
final class WeightedValues {
  private final double[] values;
  private final double[] shareUpTo;
  private final double[] sumUpTo;

  /** With no values, every quantile and loss is zero. */
  WeightedValues(double[] sample, double[] weights) {
    values = sample.length == 0 ? new double[1] : Vectors.distinct(sample);
    shareUpTo = sample.length == 0 ? new double[] {1} : new double[values.length];
    int[] rank = Vectors.denseRanks(sample);
    double total = Vectors.sum(weights);
    for (int i = 0; i < rank.length; i++) {
      shareUpTo[rank[i]] += weights[i] / total;
    }
    sumUpTo = Vectors.of(values.length, k -> shareUpTo[k] * values[k]);
    for (int k = 1; k < values.length; k++) {
      shareUpTo[k] += shareUpTo[k - 1];
      sumUpTo[k] += sumUpTo[k - 1];
    }
  }

  /** The quantile of {@link Tails}, and the mean loss about it. */
  double[] quantileAndLoss(double gamma, int direction) {
    int found = Arrays.binarySearch(shareUpTo, (direction > 0 ? gamma : 1) / (1 + gamma));
    int k = Math.min(values.length - 1, found < 0 ? -found - 1 : found);
    double below = shareUpTo[k] * values[k] - sumUpTo[k];
    double above = sumUpTo[values.length - 1] - values[k] + below;
    return new double[] {values[k], loss(above, gamma, direction) + loss(-below, gamma, direction)};
  }

  /** For an outcome that lies so far above its quantile. */
  static double loss(double excess, double gamma, int direction) {
    return Math.abs(excess) * (direction * excess > 0 ? gamma - 1 : 1 - 1 / gamma);
  }
}
