package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;

/**
 * Rows that every regime treats alike at every supply. A sum over rows and supplies is then one
 * pass over the rows and one over strata and supplies. In a large cluster there are about two
 * strata for each capacity, however many the rows.
 *
 * @param example a row of each stratum
 */
record Strata(int[] ofRow, int[] example) {
  /** Each row is its own stratum if some regime cannot say. */
  static Strata of(List<Served> curves, int rows) {
    int[] label = new int[rows];
    for (Served curve : curves) {
      int[] own = curve.allocation().strata(curve.supplies());
      if (own == null) {
        int[] each = IntStream.range(0, rows).toArray();
        return new Strata(each, each);
      }
      label = Vectors.crossed(label, own);
    }
    int[] example = new int[Arrays.stream(label).max().orElse(0) + 1];
    for (int row = 0; row < rows; row++) {
      example[label[row]] = row;
    }
    return new Strata(label, example);
  }

  int count() {
    return example.length;
  }

  /** The sum of a value over each stratum's rows. */
  double[] sums(IntToDoubleFunction value) {
    double[] sums = new double[count()];
    for (int row = 0; row < ofRow.length; row++) {
      sums[ofRow[row]] += value.applyAsDouble(row);
    }
    return sums;
  }
}
