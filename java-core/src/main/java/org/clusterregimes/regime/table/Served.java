package org.clusterregimes.regime.table;

import java.util.Arrays;
import java.util.List;

/**
 * Those who may be treated in each cluster of a table, in flat arrays.
 *
 * @param end a cluster's elements run from the end of the last one's to its own
 */
record Served(int[] end, int[] kind, double[] treated) {
  static Served of(List<ClusterTable.Entry> entries) {
    int most = entries.stream().mapToInt(entry -> entry.treated().length).sum();
    int[] kinds = new int[most];
    double[] treated = new double[most];
    int[] end = new int[entries.size()];
    int count = 0;
    for (int c = 0; c < end.length; c++) {
      ClusterTable.Entry entry = entries.get(c);
      for (int i = 0; i < entry.treated().length; i++) {
        kinds[count] = entry.present().members()[i];
        treated[count] = entry.treated()[i];
        count += treated[count] == 0 ? 0 : 1;
      }
      end[c] = count;
    }
    return new Served(end, Arrays.copyOf(kinds, count), Arrays.copyOf(treated, count));
  }

  /**
   * The sum, over the treated, of their kind's value times their cluster's weight, less another.
   */
  double total(double[] clusterWeight, double[] values, double[] less) {
    double total = 0;
    for (int c = 0, i = 0; c < end.length; c++) {
      double weight = clusterWeight[c];
      for (; i < end[c]; i++) {
        total += treated[i] * (weight * values[kind[i]] - less[kind[i]]);
      }
    }
    return total;
  }
}
