package org.clusterregimes.learn.features;

import java.util.Arrays;
import org.clusterregimes.data.Vectors;

/** Points that divide a feature's training values. */
public final class Quantiles {
  private Quantiles() {}

  /** All the distinct values if there are few enough, or else the distinct given quantiles. */
  public static double[] atMost(double[] values, double[] shares) {
    if (shares.length > 1 && isFlag(values)) {
      return new double[] {0, 1};
    }
    int[] rank = Vectors.denseRanks(values);
    double[] levels = new double[Vectors.max(rank) + 1];
    int[] upTo = new int[levels.length];
    for (int i = 0; i < rank.length; i++) {
      levels[rank[i]] = values[i] + 0.0;
      upTo[rank[i]]++;
    }
    if (levels.length <= shares.length) {
      return levels;
    }
    Arrays.setAll(upTo, k -> upTo[k] + (k == 0 ? 0 : upTo[k - 1]));
    return Vectors.distinct(
        Vectors.of(
            shares.length,
            k -> {
              int found =
                  Arrays.binarySearch(upTo, (int) Math.round(shares[k] * (values.length - 1)) + 1);
              return levels[found < 0 ? -found - 1 : found];
            }));
  }

  /** Many covariates are flags, which need no sorting. */
  private static boolean isFlag(double[] values) {
    double ones = 0;
    for (double value : values) {
      if (value * (value - 1) != 0) {
        return false;
      }
      ones += value;
    }
    return ones > 0 && ones < values.length;
  }
}
