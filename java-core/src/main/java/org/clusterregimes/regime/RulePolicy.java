package org.clusterregimes.regime;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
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
      int treated = 0;
      for (boolean flag : decision.treated()) {
        treated += flag ? 1 : 0;
      }
      InputException.require(treated <= capacity, "A rule treated more people than the capacity.");
      assignments.add(
          new Quotas(
              onlyPlan(decision.treated().clone()), decision.treated().length, !decision.random()));
    }
    return assignments;
  }

  /** Made when it is read. Tables keep one for each call of the rule, and flags take less room. */
  private static List<Plan> onlyPlan(boolean[] treated) {
    return new AbstractList<>() {
      @Override
      public int size() {
        return 1;
      }

      @Override
      public Plan get(int index) {
        Objects.checkIndex(index, 1);
        return new Draw(treated, new int[treated.length], new int[treated.length]).asPlan(1);
      }
    };
  }

  @Override
  public boolean isOrdered() {
    return true;
  }
}
