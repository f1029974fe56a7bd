package org.clusterregimes.regime.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Clusters;
import org.clusterregimes.regime.Plan;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/** What a regime does in each of a list of clusters, restated for kinds of people. Thread-safe. */
public final class ClusterTable {
  /** Stands in for a share of zero, where a kind's chance of treatment is a limit. */
  public static final double VANISHING = 1e-30;

  private final Clusters clusters;
  private final List<Entry> entries;
  private final double @Nullable [] sampledFrom;
  private final Map<ClusterTable, Served> served = new ConcurrentHashMap<>();
  private @Nullable List<List<Plan>> plansByKind;

  /**
   * One cluster.
   *
   * @param present the kinds in it, and how many there are of each
   * @param treated the expected number treated of each of those kinds
   * @param plans by position
   */
  record Entry(Block present, double[] treated, List<Plan> plans) {
    static Entry of(int[] members, Block present, List<Plan> plans) {
      double[] chances = Plan.expectedTreated(plans, members.length);
      double[] treated = new double[present.members().length];
      for (int i = 0; i < members.length; i++) {
        if (chances[i] != 0) {
          treated[Arrays.binarySearch(present.members(), members[i])] += chances[i];
        }
      }
      return new Entry(present, treated, plans);
    }
  }

  private ClusterTable(Clusters clusters, List<Entry> entries, double @Nullable [] sampledFrom) {
    this.clusters = clusters;
    this.entries = entries;
    this.sampledFrom = sampledFrom;
  }

  /** Takes an assignment for each cluster. */
  public static ClusterTable of(Roster roster, List<Assignment> assignments) {
    List<Entry> entries = new ArrayList<>();
    for (Assignment assignment : assignments) {
      Workers.checkCancelled();
      int c = entries.size();
      entries.add(
          Entry.of(
              roster.clusters().members().get(c), roster.present().get(c), assignment.plans()));
    }
    return new ClusterTable(roster.clusters(), entries, roster.sampledFrom());
  }

  public Clusters clusters() {
    return clusters;
  }

  List<Entry> entries() {
    return entries;
  }

  /** Each cluster's plans, for kinds of people. Only counts need them. */
  synchronized List<List<Plan>> plans() {
    if (plansByKind == null) {
      plansByKind =
          IntStream.range(0, entries.size())
              .mapToObj(
                  c ->
                      entries.get(c).plans().stream()
                          .map(plan -> plan.renamed(clusters.members().get(c)))
                          .toList())
              .toList();
    }
    return plansByKind;
  }

  /** As {@link Served#of}. A table that follows none is given itself. */
  Served served(ClusterTable before) {
    return served.computeIfAbsent(
        before,
        key ->
            Served.of(
                entries, before != this && before.clusters == clusters ? before.entries : null));
  }

  /** One of several equal parts of the clusters, if they were sampled. */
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
    double[] shift = excess(shares, reference);
    for (int kind = 0; kind < shift.length; kind++) {
      shift[kind] /= entries.size();
    }
    return new GivenMember(shift, reference);
  }

  /** How far each share lies above the reference's, as a fraction of it. */
  public static double[] excess(double[] shares, double[] reference) {
    double[] excess = new double[shares.length];
    for (int kind = 0; kind < excess.length; kind++) {
      excess[kind] = reference[kind] > 0 ? shares[kind] / reference[kind] - 1 : 0;
    }
    return excess;
  }
}
