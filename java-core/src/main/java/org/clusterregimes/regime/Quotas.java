package org.clusterregimes.regime;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.jspecify.annotations.Nullable;

/**
 * A few plans that are stated outright, with no queue.
 *
 * @param complete false if the one plan is itself a draw, from a rule that is random
 */
record Quotas(List<Plan> plans, int size, boolean complete) implements Assignment {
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
    Plan plan = plans.get(Mixture.pick(plans.stream().mapToDouble(Plan::chance).toArray(), random));
    Draw draw = Draw.blank(size);
    for (Block block : plan.blocks()) {
      int[] order = ArraySampler.shuffle(random, block.members().clone());
      for (int i = 0; i < block.treated(); i++) {
        draw.treated()[order[i]] = true;
      }
    }
    return draw;
  }
}
