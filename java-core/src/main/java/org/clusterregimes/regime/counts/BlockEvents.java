package org.clusterregimes.regime.counts;

import org.clusterregimes.regime.Block;
import org.clusterregimes.run.Workers;

/** The events among the people of one lottery. */
public final class BlockEvents {
  private BlockEvents() {}

  /** The distribution of some earlier events plus the block's, given each member's risks. */
  public static double[] add(
      Block block, double[] earlier, double[] untreatedRisk, double[] treatedRisk) {
    int[] members = block.members();
    int[] sizes = block.sizes();
    int treated = block.treated();
    int people = block.people();
    if (members.length > 1 && treated > 0 && treated < people) {
      return CountSums.of(earlier, mixedEvents(block, people, untreatedRisk, treatedRisk));
    }
    double[] events = earlier;
    int left = treated;
    for (int i = 0; i < members.length; i++) {
      int served = Math.min(left, sizes[i]);
      left -= served;
      events = CountSums.withTrials(events, served, treatedRisk[members[i]]);
      events = CountSums.withTrials(events, sizes[i] - served, untreatedRisk[members[i]]);
    }
    return events;
  }

  /** Visits people in turn: each is picked with chance (units left) / (people left). */
  private static double[] mixedEvents(
      Block block, int people, double[] untreatedRisk, double[] treatedRisk) {
    int[] members = block.members();
    int[] sizes = block.sizes();
    int treated = block.treated();
    double[][] byUnitsLeft = new double[treated + 2][people + 1];
    byUnitsLeft[treated][0] = 1;
    int seen = 0;
    for (int i = 0; i < members.length; i++) {
      double risk0 = untreatedRisk[members[i]];
      double risk1 = treatedRisk[members[i]];
      for (int copy = 0; copy < sizes[i]; copy++, seen++) {
        Workers.checkCancelled();
        double remaining = people - seen;
        for (int left = Math.max(0, treated - seen - 1);
            left <= Math.min(treated, remaining);
            left++) {
          double[] passed = byUnitsLeft[left];
          double[] picked = byUnitsLeft[left + 1];
          double pass = 1 - left / remaining;
          double pick = (left + 1) / remaining;
          for (int x = seen + 1; x >= 0; x--) {
            double without = pass * (1 - risk0) * passed[x] + pick * (1 - risk1) * picked[x];
            passed[x] =
                without + (x > 0 ? pass * risk0 * passed[x - 1] + pick * risk1 * picked[x - 1] : 0);
          }
        }
      }
    }
    return byUnitsLeft[0];
  }
}
