package org.clusterregimes.learn.trees;

import java.util.Arrays;
import org.clusterregimes.data.Design;
import org.clusterregimes.learn.features.Features;

/** Whole numbers in the order of some doubles, halved so that no difference overflows. */
final class SortKeys {
  private SortKeys() {}

  static long of(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return (bits ^ (bits >> 63 & Long.MAX_VALUE)) >> 1;
  }

  /** By feature, and then row. */
  static long[][] of(Features features, Design design, int[] rows) {
    return Arrays.stream(features.columns(design, rows))
        .map(
            values -> {
              long[] keys = new long[values.length];
              for (int i = 0; i < keys.length; i++) {
                keys[i] = of(values[i]);
              }
              return keys;
            })
        .toArray(long[][]::new);
  }
}
