package org.clusterregimes.regime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.distribution.HypergeometricDistribution;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.counts.BlockEvents;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/** One way that a cluster's treatment may go: independent lotteries in blocks that cover it. */
public record Plan(double chance, List<Block> blocks) {

  /** The plan with its members renamed, as from positions to kinds. */
  public Plan renamed(int[] names) {
    return new Plan(chance, blocks.stream().map(block -> block.renamed(names)).toList());
  }

  /** The expected number treated of each member, under a mixture of plans. */
  public static double[] expectedTreated(List<Plan> plans, int members) {
    double[] expected = new double[members];
    for (Plan plan : plans) {
      for (Block block : plan.blocks) {
        double each = plan.chance * block.treated() / block.people();
        for (int i = 0; i < block.members().length; i++) {
          expected[block.members()[i]] += each * block.sizes()[i];
        }
      }
    }
    return expected;
  }

  /**
   * The chance of the plan and of each list of numbers treated, one number for each of the sorted
   * members. Null if there are more lists than the limit.
   */
  public @Nullable Map<List<Integer>, Double> treatedCounts(int[] members, int limit) {
    Map<List<Integer>, Double> lists = Map.of(Collections.nCopies(members.length, 0), chance);
    int spent = 0;
    for (Block block : blocks) {
      spent += block.treated();
      int people = block.people();
      for (int i = 0; i < block.members().length; i++) {
        int at = Arrays.binarySearch(members, block.members()[i]);
        lists = withMember(lists, at, block.sizes()[i], people, spent);
        people -= block.sizes()[i];
        if (lists.size() > limit) {
          return null;
        }
      }
    }
    return lists;
  }

  /** A member's number treated is hypergeometric in the block's remaining people and units. */
  private static Map<List<Integer>, Double> withMember(
      Map<List<Integer>, Double> lists, int at, int size, int people, int spent) {
    Map<List<Integer>, Double> longer = new LinkedHashMap<>();
    lists.forEach(
        (counts, chance) -> {
          int units = spent - counts.stream().mapToInt(Integer::intValue).sum();
          var law = new HypergeometricDistribution(null, people, size, units);
          for (int own = law.getSupportLowerBound(); own <= law.getSupportUpperBound(); own++) {
            List<Integer> next = new ArrayList<>(counts);
            next.set(at, next.get(at) + own);
            boolean certain = law.getSupportLowerBound() == law.getSupportUpperBound();
            longer.merge(next, chance * (certain ? 1 : law.probability(own)), Double::sum);
          }
        });
    return longer;
  }

  /** The chances of 0 to size events under a mixture of plans, given each member's risks. */
  public static double[] events(List<Plan> plans, int size, double[] untreated, double[] treated) {
    double[] distribution = new double[size + 1];
    for (Plan plan : plans) {
      Workers.checkCancelled();
      double[] events = {plan.chance};
      for (Block block : plan.blocks) {
        events = BlockEvents.add(block, events, untreated, treated);
      }
      Vectors.addScaled(distribution, 1, events);
    }
    return distribution;
  }
}
