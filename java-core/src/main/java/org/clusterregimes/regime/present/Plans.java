package org.clusterregimes.regime.present;

import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Draw;
import org.clusterregimes.regime.Plan;

/** Makes plans, and their blocks and draws. */
public final class Plans {
  private Plans() {}

  /** A fair lottery among the people at these positions. */
  public static Block lottery(int[] positions, int treated) {
    int[] ones = new int[positions.length];
    Arrays.fill(ones, 1);
    return new Block(positions, ones, treated);
  }

  public static Plan scaled(Plan plan, double factor) {
    return new Plan(plan.chance() * factor, plan.blocks());
  }

  /** Both plans at once, on different people. */
  static Plan together(Plan first, Plan second) {
    return new Plan(
        first.chance() * second.chance(),
        Stream.concat(first.blocks().stream(), second.blocks().stream()).toList());
  }

  static Draw nobodyTreated(int size) {
    return new Draw(new boolean[size], new int[size], new int[size]);
  }

  /** A position, drawn with these chances. */
  public static int pick(double[] chance, UniformRandomProvider random) {
    return GuideTableDiscreteSampler.of(random, chance).sample();
  }
}
