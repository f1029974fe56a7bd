package org.clusterregimes.learn.features;

import java.util.Arrays;
import org.clusterregimes.data.Vectors;

/** Points that divide a feature's training values. */
public final class Quantiles {
  private Quantiles() {}

  /** All the distinct values if there are few enough, or else the distinct given quantiles. */
  public static double[] atMost(double[] values, double[] shares) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double[] levels = Vectors.distinct(sorted);
    if (levels.length <= shares.length) {
      return levels;
    }
    return Vectors.distinct(
        Vectors.of(shares.length, k -> sorted[(int) Math.round(shares[k] * (sorted.length - 1))]));
  }
}
