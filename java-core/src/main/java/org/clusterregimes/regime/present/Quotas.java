package org.clusterregimes.regime.present;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Draw;
import org.clusterregimes.regime.Plan;
import org.jspecify.annotations.Nullable;

/**
 * A few plans that are stated outright, with no queue.
 *
 * @param complete false if the one plan is itself a draw, from a rule that is random
 */
public record Quotas(List<Plan> plans, int size, boolean complete) implements Assignment {
  @Override
  public double planCount() {
    return complete ? plans.size() : Double.POSITIVE_INFINITY;
  }

  @Override
  public double @Nullable [] chances() {
    return complete ? Plan.expectedTreated(plans, size) : null;
  }

  @Override
  public Draw draw(UniformRandomProvider random) {
    Plan plan = plans.get(Plans.pick(plans.stream().mapToDouble(Plan::chance).toArray(), random));
    Draw draw = Plans.nobodyTreated(size);
    for (Block block : plan.blocks()) {
      int[] order = ArraySampler.shuffle(random, block.members().clone());
      for (int i = 0; i < block.treated(); i++) {
        draw.treated()[order[i]] = true;
      }
    }
    return draw;
  }
}
