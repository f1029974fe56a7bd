package org.clusterregimes.regime;

import org.clusterregimes.data.InputException;

/**
 * Rank groups and their shares, numbered from the first served. One more group, numbered {@code
 * eligibleGroups()}, holds the people who take no unit. Any group may be empty.
 */
final class Queue {
  private final int[] group;
  private final double[] weights;
  private final double[] share;
  private final double[] edge;
  private final double totalWeight;

  Queue(int[] group, int eligibleGroups, double[] weights) {
    this.group = group;
    this.weights = weights;
    share = new double[eligibleGroups + 1];
    for (int row = 0; row < group.length; row++) {
      share[group[row]] += weights[row];
    }
    edge = new double[share.length + 1];
    for (int g = 0; g < share.length; g++) {
      edge[g + 1] = edge[g] + share[g];
    }
    totalWeight = edge[share.length];
    InputException.require(totalWeight > 0, "The population has no weight.");
    for (int g = 0; g < share.length; g++) {
      share[g] /= totalWeight;
      edge[g + 1] /= totalWeight;
    }
  }

  int eligibleGroups() {
    return share.length - 1;
  }

  int groupOf(int row) {
    return group[row];
  }

  /** p_g. */
  double share(int g) {
    return share[g];
  }

  /** The quantile at which a group starts and the one before it ends: C_(g-1). */
  double edge(int g) {
    return edge[g];
  }

  /** The first group that ends at or after the quantile. */
  int groupReaching(double quantile) {
    int low = 0;
    int high = eligibleGroups();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (edge[middle + 1] < quantile) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** One past the last eligible group that starts at or before the quantile. */
  int groupsStartedBy(double quantile) {
    return Math.min(groupReaching(Math.nextUp(quantile)) + 1, eligibleGroups());
  }

  /** Each group's part of the population mean of the values. */
  double[] totals(double[] values) {
    double[] totals = new double[share.length];
    for (int row = 0; row < group.length; row++) {
      totals[group[row]] += weights[row] * values[row];
    }
    for (int g = 0; g < totals.length; g++) {
      totals[g] /= totalWeight;
    }
    return totals;
  }

  /** The number of rows with any weight in each group. */
  int[] sizes() {
    int[] sizes = new int[share.length];
    for (int row = 0; row < group.length; row++) {
      sizes[group[row]] += weights[row] > 0 ? 1 : 0;
    }
    return sizes;
  }

  /** q_g. */
  double chance(int g, TreatmentCurve curve) {
    return g == eligibleGroups() ? 0 : curve.mean(edge[g], edge[g + 1]);
  }

  /** Element g is the sum of the totals before group g. */
  static double[] cumulative(double[] totals) {
    double[] before = new double[totals.length + 1];
    for (int g = 0; g < totals.length; g++) {
      before[g + 1] = before[g] + totals[g];
    }
    return before;
  }
}
