package org.clusterregimes.estimate.variance;

import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.regime.Allocation;

/**
 * Rows that every regime treats alike at every supply. A sum over rows and supplies is then one
 * pass over the rows and one over strata and supplies. In a large cluster there are about two
 * strata for each capacity, however many the rows.
 *
 * @param example a row of each stratum
 */
public record Strata(int[] ofRow, int[] example) {
  /** Each row is its own stratum if some regime cannot say. */
  public static Strata of(TreatmentChances chances, int rows) {
    int[] label = new int[rows];
    for (int[] own : chances.byCurve(Allocation::strata).toList()) {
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

  public int count() {
    return example.length;
  }
}
