package org.clusterregimes.learn;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.apache.commons.rng.sampling.ArraySampler;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/** Random folds that keep each unit whole. */
public final class Folds {
  private Folds() {}

  /**
   * Each row's fold. Units are dealt out in turn, in a random order that depends only on their
   * numbers, so the folds differ by at most one unit.
   *
   * @param stratum units are sorted by the stratum of their first row, which spreads each evenly
   */
  public static int[] assign(int[] unit, IntUnaryOperator stratum, int folds, Seed seed) {
    int[] firstRow = new int[Vectors.max(unit) + 1];
    Arrays.fill(firstRow, -1);
    for (int row = unit.length - 1; row >= 0; row--) {
      firstRow[unit[row]] = row;
    }
    int[] present =
        ArraySampler.shuffle(seed.stream(), Vectors.where(firstRow.length, u -> firstRow[u] >= 0));
    int[] foldOfUnit = new int[firstRow.length];
    int dealt = 0;
    for (int wanted = 0; dealt < present.length; wanted++) {
      for (int u : present) {
        if (stratum.applyAsInt(firstRow[u]) == wanted) {
          foldOfUnit[u] = dealt++ % folds;
        }
      }
    }
    return Vectors.pick(foldOfUnit, unit);
  }
}
