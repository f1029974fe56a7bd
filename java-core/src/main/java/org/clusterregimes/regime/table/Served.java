package org.clusterregimes.regime.table;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;

/**
 * Those who may be treated in each cluster of a table, in flat arrays.
 *
 * @param end a cluster's elements run from the end of the last one's to its own
 */
record Served(int[] end, int[] kind, double[] treated) {
  static Served of(List<ClusterTable.Entry> entries) {
    IntStream.Builder kinds = IntStream.builder();
    DoubleStream.Builder treated = DoubleStream.builder();
    int[] end = new int[entries.size()];
    int count = 0;
    for (int c = 0; c < end.length; c++) {
      ClusterTable.Entry entry = entries.get(c);
      for (int i : Vectors.where(entry.treated().length, own -> entry.treated()[own] != 0)) {
        kinds.add(entry.present().members()[i]);
        treated.add(entry.treated()[i]);
        count++;
      }
      end[c] = count;
    }
    return new Served(end, kinds.build().toArray(), treated.build().toArray());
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
