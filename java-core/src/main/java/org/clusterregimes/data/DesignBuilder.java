package org.clusterregimes.data;

import java.util.Arrays;

/** Collects a design a few rows at a time, so that no dense copy is ever held. */
public final class DesignBuilder {
  private static final int MAX_ENTRIES = 2_000_000_000;
  private static final String TOO_LARGE =
      "A design may have at most 2,000,000,000 entries that are not zero. Use fewer covariates.";

  private final int[] term;
  private int[] start = new int[64];
  private double[] offset = new double[64];
  private int[] column = new int[256];
  private double[] value = new double[256];
  private int rows;
  private int entries;

  /** Starts a design whose columns belong to these terms. */
  public DesignBuilder(int[] term) {
    this.term = term;
  }

  /** Makes room at once for about this many rows and entries, which saves copying as they come. */
  public DesignBuilder expect(int rowCount, double entryCount) {
    InputException.require(entryCount < MAX_ENTRIES, TOO_LARGE);
    start = Arrays.copyOf(start, Math.max(start.length, rowCount + 2));
    offset = Arrays.copyOf(offset, start.length);
    column = Arrays.copyOf(column, Math.max(column.length, (int) entryCount));
    value = Arrays.copyOf(value, column.length);
    return this;
  }

  /** Appends a dense block, stored column after column, with one offset per row. */
  public DesignBuilder addRows(double[] block, double[] offsets) {
    int height = offsets.length;
    InputException.require(
        block.length == (long) height * term.length, "A block of the design has the wrong size.");
    for (int row = 0; row < height; row++) {
      for (int index = 0; index < term.length; index++) {
        add(index, block[index * height + row]);
      }
      endRow(offsets[row]);
    }
    return this;
  }

  /** Adds an entry to the current row. Columns must come in increasing order. */
  public void add(int index, double entry) {
    if (entry == 0) {
      return;
    }
    InputException.require(Double.isFinite(entry), "Every value in a design must be finite.");
    if (entries == column.length) {
      InputException.require(entries < MAX_ENTRIES, TOO_LARGE);
      column = Arrays.copyOf(column, (int) Math.min(MAX_ENTRIES, 1.5 * entries));
      value = Arrays.copyOf(value, column.length);
    }
    column[entries] = index;
    value[entries++] = entry;
  }

  /** Closes the current row. */
  public void endRow(double rowOffset) {
    if (rows + 1 == start.length) {
      start = Arrays.copyOf(start, rows + rows / 2);
      offset = Arrays.copyOf(offset, start.length);
    }
    offset[rows++] = rowOffset;
    start[rows] = entries;
  }

  public Design build() {
    return new Design(term, start, column, value, Arrays.copyOf(offset, rows));
  }
}
