package org.clusterregimes.learn.cells;

import java.util.Arrays;
import org.clusterregimes.data.Design;
import org.jspecify.annotations.Nullable;

/** One distinct row of a design, as a key: its columns and values in turn. */
public record Cell(double[] entries) {
  public static Cell at(Design design, int row) {
    int first = design.start(row);
    double[] entries = new double[2 * (design.start(row + 1) - first)];
    for (int i = 0; i < entries.length / 2; i++) {
      entries[2 * i] = design.column(first + i);
      entries[2 * i + 1] = design.value(first + i);
    }
    return new Cell(entries);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cell cell && Arrays.equals(entries, cell.entries);
  }

  @Override
  public int hashCode() {
    // Small whole numbers differ only in a double's high bits, which Arrays.hashCode mixes badly.
    long hash = 0;
    for (double entry : entries) {
      hash = (Long.rotateLeft(hash, 29) ^ Double.doubleToLongBits(entry)) * 0x9e3779b97f4a7c15L;
    }
    return Long.hashCode(hash);
  }
}
