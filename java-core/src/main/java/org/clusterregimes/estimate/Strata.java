package org.clusterregimes.estimate;

import java.util.List;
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
        int[] each = Vectors.range(rows);
        return new Strata(each, each);
      }
      label = Vectors.crossed(label, own);
    }
    int[] example = new int[Vectors.max(label) + 1];
    for (int row = 0; row < rows; row++) {
      example[label[row]] = row;
    }
    return new Strata(label, example);
  }

  int count() {
    return example.length;
  }
}
