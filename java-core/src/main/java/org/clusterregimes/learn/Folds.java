package org.clusterregimes.learn;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.apache.commons.rng.sampling.ArraySampler;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/** Random folds that keep each id whole. */
public final class Folds {
  private Folds() {}

  /**
   * Each row's fold. Ids are dealt out in turn, in a random order that depends only on their
   * numbers, so the folds differ by at most one id.
   *
   * @param stratum ids are sorted by the stratum of their first row, which spreads each evenly
   */
  public static int[] assign(int[] id, IntUnaryOperator stratum, int folds, Seed seed) {
    int[] firstRow = new int[Vectors.max(id) + 1];
    Arrays.fill(firstRow, -1);
    for (int row = id.length - 1; row >= 0; row--) {
      firstRow[id[row]] = row;
    }
    int[] present =
        ArraySampler.shuffle(seed.stream(), Vectors.where(firstRow.length, u -> firstRow[u] >= 0));
    int[] foldOfId = new int[firstRow.length];
    int dealt = 0;
    for (int wanted = 0; dealt < present.length; wanted++) {
      for (int u : present) {
        if (stratum.applyAsInt(firstRow[u]) == wanted) {
          foldOfId[u] = dealt++ % folds;
        }
      }
    }
    return Vectors.pick(foldOfId, id);
  }
}
