package org.clusterregimes.regime.queue;

import org.clusterregimes.regime.curve.TreatmentCurve;

/**
 * tau_g, the mean of D in each rank group. A group with too few rows for a mean of its own, as
 * under a continuous score, takes the mean over the N^(2/3) rows around it in the queue.
 */
final class GroupEffects {
  /** A score with more groups than this is finely graded, so neighbours have similar effects. */
  private static final int FEW_GROUPS = 20;

  private static final int ROWS_NEEDED_IF_FEW = 5;
  private static final int ROWS_NEEDED_IF_MANY = 30;

  /** A normal kernel averages as many rows as a window this many standard deviations wide. */
  private static final double KERNEL_WIDTH = 3.5;

  private final Queue queue;
  private final double[] totals;
  private final double[] before;
  private final byte[] sizes;
  private final int rowsNeeded;
  private final double window;

  GroupEffects(Queue queue, double[] effects) {
    this.queue = queue;
    totals = queue.totals(effects);
    before = Queue.cumulative(totals);
    sizes = queue.sizes();
    int occupied = 0;
    for (int g = 0; g < sizes.length && occupied <= FEW_GROUPS; g++) {
      occupied += sizes[g] > 0 ? 1 : 0;
    }
    rowsNeeded = occupied > FEW_GROUPS ? ROWS_NEEDED_IF_MANY : ROWS_NEEDED_IF_FEW;
    window = 1 / Math.cbrt(queue.people());
  }

  double of(int g, TreatmentCurve curve) {
    if (sizes[g] == 0) {
      return 0;
    }
    // In a small cluster the curve itself averages over many rows.
    if (sizes[g] >= rowsNeeded || KERNEL_WIDTH * curve.spread() >= window) {
      return totals[g] / queue.share(g);
    }
    double centre = (queue.edge(g) + queue.edge(g + 1)) / 2;
    double from = Math.max(0, centre - window / 2);
    double to = Math.min(queue.edge(queue.eligibleGroups()), centre + window / 2);
    return (totalUpTo(to) - totalUpTo(from)) / (to - from);
  }

  private double totalUpTo(double quantile) {
    int g = queue.groupReaching(quantile);
    double share = queue.share(g);
    return before[g] + (share > 0 ? totals[g] * (quantile - queue.edge(g)) / share : 0);
  }
}
