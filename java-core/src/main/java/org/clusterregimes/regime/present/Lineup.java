package org.clusterregimes.regime.present;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Draw;
import org.clusterregimes.regime.Plan;
import org.clusterregimes.regime.counts.CountSums;
import org.clusterregimes.run.Workers;

/**
 * The people present, queued by rank with ties in random order. Each in turn takes a unit with
 * their own chance of accepting, until none is left.
 */
public final class Lineup implements Assignment {
  private final List<int[]> ties = new ArrayList<>();
  private final int[] outside;
  private final double[] accept;
  private final int capacity;
  private final int[] undecided;

  /**
   * Queues people by place, from 0 for the first served. A negative place is not in the queue.
   *
   * @param accept each person's chance of taking a unit that is offered
   */
  public Lineup(int[] place, double[] accept, int capacity) {
    this.accept = accept;
    this.capacity = capacity;
    outside = Vectors.where(place.length, i -> place[i] < 0);
    int[] queued = Vectors.where(place.length, i -> place[i] >= 0);
    int[] rank = Vectors.denseRanks(Vectors.of(place.length, i -> place[i]));
    Grouping byRank = Grouping.of(queued, rank);
    for (int group = 0; group < byRank.count(); group++) {
      ties.add(byRank.members(group));
    }
    undecided = Vectors.where(place.length, i -> place[i] >= 0 && accept[i] > 0 && accept[i] < 1);
  }

  @Override
  public double planCount() {
    return Math.pow(2, undecided.length);
  }

  @Override
  public List<Plan> plans() {
    List<Plan> plans = new ArrayList<>();
    for (int pattern = 0; pattern < planCount(); pattern++) {
      double[] answer = accept.clone();
      double chance = 1;
      for (int j = 0; j < undecided.length; j++) {
        int yes = (pattern >> j) & 1;
        chance *= yes == 1 ? accept[undecided[j]] : 1 - accept[undecided[j]];
        answer[undecided[j]] = yes;
      }
      plans.add(new Plan(chance, blocks(answer)));
    }
    return plans;
  }

  private List<Block> blocks(double[] answer) {
    List<Block> blocks = new ArrayList<>(List.of(Plans.lottery(outside, 0)));
    int left = capacity;
    for (int[] tie : ties) {
      int[] takers = Arrays.stream(tie).filter(i -> answer[i] == 1).toArray();
      blocks.add(Plans.lottery(takers, Math.min(left, takers.length)));
      left -= Math.min(left, takers.length);
      if (takers.length < tie.length) {
        blocks.add(Plans.lottery(Arrays.stream(tie).filter(i -> answer[i] == 0).toArray(), 0));
      }
    }
    return blocks;
  }

  /**
   * With B takers ahead and J others in the tie, a taker is served with chance min(1, (k - B) / (J
   * + 1)). Both are sums of Bernoulli trials, so the mean is exact.
   */
  @Override
  public double[] chances() {
    if (undecided.length == 0) {
      return Plan.expectedTreated(plans(), accept.length);
    }
    double[] chances = new double[accept.length];
    double[] ahead = {1};
    for (int[] tie : ties) {
      double[] takers = {1};
      for (int person : tie) {
        Workers.checkCancelled();
        takers = CountSums.withTrials(takers, 1, accept[person]);
      }
      double[] served = servedGivenRivals(ahead, tie.length);
      for (int person : tie) {
        Workers.checkCancelled();
        double chance = accept[person] * Vectors.dot(served, without(takers, accept[person]));
        chances[person] = Vectors.clamp(chance, 0, 1);
      }
      ahead = CountSums.of(ahead, takers);
      ahead = Arrays.copyOf(ahead, Math.min(ahead.length, capacity + 1));
    }
    return chances;
  }

  private double[] servedGivenRivals(double[] ahead, int tied) {
    return Vectors.of(
        tied,
        rivals -> {
          double chance = 0;
          for (int gone = 0; gone < ahead.length; gone++) {
            chance += ahead[gone] * Math.min(1, (capacity - gone) / (rivals + 1.0));
          }
          return chance;
        });
  }

  /** Takes one trial out of a sum, working from the end at which rounding errors shrink. */
  private static double[] without(double[] sum, double chance) {
    double[] rest = new double[sum.length - 1];
    double carried = 0;
    for (int i = 0; i < rest.length; i++) {
      int x = chance <= 0.5 ? i : rest.length - 1 - i;
      carried =
          chance <= 0.5
              ? (sum[x] - chance * carried) / (1 - chance)
              : (sum[x + 1] - (1 - chance) * carried) / chance;
      rest[x] = carried;
    }
    return rest;
  }

  @Override
  public Draw draw(UniformRandomProvider random) {
    Draw draw = Plans.nobodyTreated(accept.length);
    int place = 0;
    int left = capacity;
    for (int[] tie : ties) {
      for (int person : ArraySampler.shuffle(random, tie.clone())) {
        draw.rank()[person] = ++place;
        draw.treated()[person] = random.nextDouble() < accept[person] && left > 0;
        left -= draw.treated()[person] ? 1 : 0;
      }
    }
    return draw;
  }
}
