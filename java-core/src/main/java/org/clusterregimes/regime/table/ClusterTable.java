package org.clusterregimes.regime.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Clusters;
import org.clusterregimes.regime.Plan;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * What a regime does in each of a list of clusters, restated for kinds of people.
 *
 * @param sampledFrom the shares from which the clusters were drawn, or null if all are listed
 */
public record ClusterTable(
    Clusters clusters, List<Entry> entries, double @Nullable [] sampledFrom, Served served) {
  /** Stands in for a share of zero, where a kind's chance of treatment is a limit. */
  public static final double VANISHING = 1e-30;

  /**
   * One cluster.
   *
   * @param present the kinds in it, and how many there are of each
   * @param treated the expected number treated of each of those kinds
   */
  record Entry(Block present, double[] treated, List<Plan> plans) {
    public static Entry of(int[] members, Assignment assignment) {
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

  private ClusterTable(Clusters clusters, List<Entry> entries, double @Nullable [] sampledFrom) {
    this(clusters, entries, sampledFrom, Served.of(entries));
  }

  public static ClusterTable of(
      Clusters clusters, List<Assignment> assignments, double @Nullable [] sampledFrom) {
    List<Entry> entries = new ArrayList<>();
    for (Assignment assignment : assignments) {
      Workers.checkCancelled();
      entries.add(Entry.of(clusters.members().get(entries.size()), assignment));
    }
    return new ClusterTable(clusters, entries, sampledFrom);
  }

  public ClusterTable fromDraws(int part, int parts) {
    int from = entries.size() * part / parts;
    int to = entries.size() * (part + 1) / parts;
    return clusters.isSampled()
        ? new ClusterTable(clusters.range(from, to), entries.subList(from, to), sampledFrom)
        : this;
  }

  /**
   * Turns a cluster's weight into the weight of its other members, given one of some kind, which is
   * (weight - shift) / divisor.
   */
  record GivenMember(double[] shift, double[] divisor) {}

  GivenMember givenMember(double[] shares) {
    double[] reference = sampledFrom;
    if (reference == null) {
      return new GivenMember(
          new double[shares.length],
          Vectors.of(shares.length, kind -> Math.max(VANISHING, shares[kind])));
    }
    double[] excess = excess(shares, reference);
    return new GivenMember(
        Vectors.of(excess.length, kind -> excess[kind] / entries.size()), reference);
  }

  /** How far each share lies above the reference's, as a fraction of it. */
  public static double[] excess(double[] shares, double[] reference) {
    return Vectors.of(
        shares.length, kind -> reference[kind] > 0 ? shares[kind] / reference[kind] - 1 : 0);
  }
}
