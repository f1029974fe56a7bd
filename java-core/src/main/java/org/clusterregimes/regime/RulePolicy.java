package org.clusterregimes.regime;

import java.util.ArrayList;
import java.util.List;
import org.clusterregimes.data.InputException;
import org.clusterregimes.regime.present.Quotas;
import org.clusterregimes.run.Seed;

/**
 * Any function of the people present.
 *
 * @param kinds rows that the function cannot tell apart share a number
 */
public record RulePolicy(int[] kinds, Rule rule) implements Policy {
  /**
   * Who is treated in one cluster.
   *
   * @param random whether the function used chance, so that this is only one draw
   */
  public record Decision(boolean[] treated, boolean random) {}

  /** The user's function, asked about many clusters at once. */
  public interface Rule {
    List<Decision> apply(List<int[]> clusters, int capacity, Seed seed);
  }

  @Override
  public List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
    List<Assignment> assignments = new ArrayList<>();
    // With no unit there is nothing to decide.
    List<Decision> decisions =
        capacity > 0
            ? rule.apply(clusters, capacity, seed)
            : clusters.stream()
                .map(people -> new Decision(new boolean[people.length], false))
                .toList();
    for (Decision decision : decisions) {
      int size = decision.treated().length;
      Plan plan = new Draw(decision.treated(), new int[size], new int[size]).asPlan(1);
      InputException.require(
          plan.blocks().get(0).treated() <= capacity,
          "A rule treated more people than the capacity.");
      assignments.add(new Quotas(List.of(plan), size, !decision.random()));
    }
    return assignments;
  }

  @Override
  public boolean isOrdered() {
    return true;
  }
}
