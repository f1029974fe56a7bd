package org.clusterregimes.regime.table;

import java.util.List;
import org.clusterregimes.regime.Clusters;
import org.jspecify.annotations.Nullable;

/**
 * Those who may be treated in the clusters of a table, in flat arrays.
 *
 * @param isChange whether these are only the differences from another table. One more unit usually
 *     changes the fate of one person in a cluster.
 */
record Served(int[] cluster, int[] kind, double[] treated, boolean isChange) {
  private static final double[] NOBODY = new double[Clusters.MAX_SIZE];

  /** The shorter of the two forms, given the same clusters' entries in the other table, if any. */
  static Served of(List<ClusterTable.Entry> entries, @Nullable List<ClusterTable.Entry> before) {
    int whole = count(entries, null);
    int changes = before == null ? whole : count(entries, before);
    List<ClusterTable.Entry> base = changes < whole ? before : null;
    int size = Math.min(whole, changes);
    Served served = new Served(new int[size], new int[size], new double[size], base != null);
    for (int c = 0, next = 0; c < entries.size(); c++) {
      double[] own = entries.get(c).treated();
      double[] less = base == null ? NOBODY : base.get(c).treated();
      for (int i = 0; i < own.length; i++) {
        if (own[i] != less[i]) {
          served.cluster[next] = c;
          served.kind[next] = entries.get(c).present().members()[i];
          served.treated[next++] = own[i] - less[i];
        }
      }
    }
    return served;
  }

  private static int count(
      List<ClusterTable.Entry> entries, @Nullable List<ClusterTable.Entry> before) {
    int count = 0;
    for (int c = 0; c < entries.size(); c++) {
      double[] own = entries.get(c).treated();
      double[] less = before == null ? NOBODY : before.get(c).treated();
      for (int i = 0; i < own.length; i++) {
        count += own[i] != less[i] ? 1 : 0;
      }
    }
    return count;
  }

  /**
   * The sum, over the treated, of their kind's value times their cluster's weight, less another.
   */
  double total(double[] clusterWeight, double[] values, double[] less) {
    double total = 0;
    for (int i = 0; i < kind.length; i++) {
      total += treated[i] * (clusterWeight[cluster[i]] * values[kind[i]] - less[kind[i]]);
    }
    return total;
  }
}
