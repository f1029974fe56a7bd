package org.clusterregimes.regime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clusterregimes.run.Workers;

/** What a regime does in each of a list of clusters, restated for kinds of people. */
record ClusterTable(Clusters clusters, List<Entry> entries) {
  /**
   * One cluster.
   *
   * @param present the kinds in it, and how many there are of each
   * @param treated the expected number treated of each of those kinds
   */
  record Entry(Block present, double[] treated, List<Plan> plans) {
    static Entry of(int[] members, Assignment assignment) {
      Block present = Block.counting(members);
      List<Plan> plans = assignment.plans();
      double[] chances = Plan.expectedTreated(plans, members.length);
      double[] treated = new double[present.members().length];
      for (int i = 0; i < members.length; i++) {
        treated[Arrays.binarySearch(present.members(), members[i])] += chances[i];
      }
      return new Entry(
          present, treated, plans.stream().map(plan -> plan.renamed(members)).toList());
    }
  }

  static ClusterTable of(Clusters clusters, List<Assignment> assignments) {
    List<Entry> entries = new ArrayList<>();
    for (Assignment assignment : assignments) {
      Workers.checkCancelled();
      entries.add(Entry.of(clusters.members().get(entries.size()), assignment));
    }
    return new ClusterTable(clusters, entries);
  }

  ClusterTable fromDraws(int part, int parts) {
    int from = entries.size() * part / parts;
    int to = entries.size() * (part + 1) / parts;
    return clusters.isSampled()
        ? new ClusterTable(clusters.range(from, to), entries.subList(from, to))
        : this;
  }
}
