package org.clusterregimes.bridge;

import org.clusterregimes.data.DesignBuilder;

/**
 * Some rows of a design, as R sends them. A slot is at most one entry in each row, so a factor
 * takes one slot however many levels it has. Within a row, the slots' columns increase.
 *
 * @param lengths of the vectors in the numbers, each 1 for a constant or else the height: the
 *     offsets, and then each slot's columns and its values. A negative column means no entry.
 */
record DesignBlock(int height, double[] lengths, double[] numbers) {
  void addTo(DesignBuilder builder) {
    int[] start = new int[lengths.length];
    int[] stride = new int[lengths.length];
    for (int k = 0, next = 0; k < start.length; next += (int) lengths[k++]) {
      start[k] = next;
      stride[k] = lengths[k] == 1 ? 0 : 1;
    }
    for (int row = 0; row < height; row++) {
      addRow(row, start, stride, builder);
    }
  }

  private void addRow(int row, int[] start, int[] stride, DesignBuilder builder) {
    for (int k = 1; k < start.length; k += 2) {
      double column = numbers[start[k] + stride[k] * row];
      // A missing level is refused, as a missing value is.
      if (!(column < 0)) {
        builder.add(
            (int) column, column >= 0 ? numbers[start[k + 1] + stride[k + 1] * row] : Double.NaN);
      }
    }
    builder.endRow(numbers[stride[0] * row]);
  }
}
