package org.clusterregimes.regime;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.present.Plans;

/**
 * One outcome of a regime's lotteries, by position in the cluster.
 *
 * @param rank the place in the queue, from 1, or 0 for someone who is in no queue
 * @param part the sub-cluster, from 0
 */
public record Draw(boolean[] treated, int[] rank, int[] part) {

  /** The plan that treats just these people. */
  public Plan asPlan(double chance) {
    int[] served = Vectors.where(treated.length, i -> treated[i]);
    int[] others = Vectors.where(treated.length, i -> !treated[i]);
    return new Plan(
        chance, List.of(Plans.lottery(served, served.length), Plans.lottery(others, 0)));
  }
}
