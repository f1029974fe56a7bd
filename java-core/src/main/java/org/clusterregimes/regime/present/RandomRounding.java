package org.clusterregimes.regime.present;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Plan;

/**
 * Gives each group the floor or the ceiling of its expected number of units, and all of them the
 * capacity, by systematic sampling. The expectations are laid end to end; a group gets the points
 * u, u + 1, ... that fall in its stretch. Only one plan for each group's edge is needed to cover u.
 */
public final class RandomRounding {
  /** An expectation this close to a whole number is taken to be whole. */
  private static final double ROUNDING = 1e-9;

  private RandomRounding() {}

  public static Assignment of(int[] groupOfPerson, double[] chance, int capacity) {
    int size = groupOfPerson.length;
    Grouping groups = Grouping.of(Vectors.range(size), groupOfPerson);
    double[] edge = new double[groups.count() + 1];
    for (int g = 0; g < groups.count(); g++) {
      int[] members = groups.members(g);
      double own = chance[groupOfPerson[members[0]]];
      InputException.require(
          own >= -ROUNDING && own <= 1 + ROUNDING, "A group's chance must be from 0 to 1.");
      edge[g + 1] = edge[g] + members.length * Vectors.clamp(own, 0, 1);
    }
    InputException.require(
        Math.abs(edge[groups.count()] - capacity) <= ROUNDING * size,
        "The groups' chances must spend exactly the capacity.");
    // On a binary grid the sums below are exact, so rounding can never give a unit too many.
    double grid = 0x1p50 / Integer.highestOneBit(capacity + 1);
    double[] exact = new double[edge.length];
    for (int g = 1; g < edge.length; g++) {
      exact[g] = exact[g - 1] + Math.rint(whole(edge[g] - edge[g - 1]) * grid) / grid;
    }
    double[] cuts =
        Vectors.distinct(Vectors.append(Arrays.stream(exact).map(x -> x % 1).toArray(), 1));
    List<Plan> plans = new ArrayList<>();
    for (int i = 1; i < cuts.length; i++) {
      double start = cuts[i - 1];
      IntUnaryOperator before = g -> (int) Math.ceil(exact[g] - start);
      if (before.applyAsInt(groups.count()) == capacity) {
        List<Block> blocks =
            IntStream.range(0, groups.count())
                .mapToObj(
                    g ->
                        Plans.lottery(
                            groups.members(g), before.applyAsInt(g + 1) - before.applyAsInt(g)))
                .toList();
        plans.add(new Plan(cuts[i] - start, blocks));
      }
    }
    // What was left out is a sliver, where the expectations missed the capacity by rounding.
    double kept = plans.stream().mapToDouble(Plan::chance).sum();
    return new Quotas(
        plans.stream().map(plan -> Plans.scaled(plan, 1 / kept)).toList(), size, true);
  }

  private static double whole(double value) {
    return Math.abs(value - Math.rint(value)) < ROUNDING ? Math.rint(value) : value;
  }
}
