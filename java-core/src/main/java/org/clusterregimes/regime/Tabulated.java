package org.clusterregimes.regime;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.clusterregimes.regime.table.ClusterTable;
import org.clusterregimes.regime.table.Draws;
import org.clusterregimes.regime.table.Roster;
import org.clusterregimes.regime.table.TableAllocation;
import org.clusterregimes.run.Seed;
import org.jspecify.annotations.Nullable;

/**
 * A policy extended to populations, by running it on every possible cluster if they are few and on
 * a sample otherwise. Each supply's table is made once, and then only reweighted.
 */
public final class Tabulated implements Regime {

  private final Policy policy;
  private final Kinds kinds;
  private final Simulation simulation;
  private final Function<Supply, ClusterTable> tables;

  private Tabulated(
      Policy policy, Kinds kinds, Simulation simulation, Function<Supply, ClusterTable> tables) {
    this.policy = policy;
    this.kinds = kinds;
    this.simulation = simulation;
    this.tables = tables;
  }

  /**
   * The regime that follows a policy.
   *
   * @param weights the rows' weights in the population from which clusters are sampled
   */
  public static Regime of(Policy policy, double[] weights, Simulation simulation) {
    Kinds kinds = new Kinds(policy.kinds());
    Map<List<Double>, Slot> made = new ConcurrentHashMap<>();
    Map<Integer, Roster> samples = new ConcurrentHashMap<>();
    return new Tabulated(
        policy,
        kinds,
        simulation,
        supply ->
            made.computeIfAbsent(
                    List.of(supply.clusterSize(), supply.capacity()), key -> new Slot())
                .table(() -> tabulate(policy, kinds, weights, simulation, samples, supply)));
  }

  /** One supply's table. Making it within the map would hold up the supplies that hash alike. */
  private static final class Slot {
    private @Nullable ClusterTable table;

    synchronized ClusterTable table(Supplier<ClusterTable> make) {
      if (table == null) {
        table = make.get();
      }
      return table;
    }
  }

  private static ClusterTable tabulate(
      Policy policy,
      Kinds kinds,
      double[] weights,
      Simulation simulation,
      Map<Integer, Roster> samples,
      Supply supply) {
    Clusters.requireSize(supply.clusterSize());
    int size = (int) supply.clusterSize();
    Function<Roster, List<Assignment>> run =
        roster -> policy.assign(roster.examples(), (int) supply.capacity(), simulation.seed());
    if (Clusters.areFew(kinds.count(), size, policy.isOrdered())) {
      Roster all = Roster.of(Clusters.all(kinds.count(), size, policy.isOrdered()), null, kinds);
      List<Assignment> assignments = run.apply(all);
      if (assignments.stream().allMatch(assignment -> Double.isFinite(assignment.planCount()))) {
        return ClusterTable.of(all, assignments);
      }
    }
    double[] shares = kinds.shares(weights);
    Roster sample =
        samples.computeIfAbsent(
            size, key -> Roster.of(Clusters.sample(shares, size, simulation), shares, kinds));
    return ClusterTable.of(sample, run.apply(sample));
  }

  @Override
  public Allocation among(double[] weights) {
    return new TableAllocation(kinds, kinds.ofRows(), weights, tables, isThin());
  }

  private boolean isThin() {
    return Draws.areThin(kinds.count(), simulation);
  }

  @Override
  public List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
    return policy.assign(clusters, capacity, seed);
  }

  @Override
  public int[] kinds() {
    return kinds.ofRows();
  }

  @Override
  public boolean isOrdered() {
    return policy.isOrdered();
  }

  @Override
  public Computation computation(Supply supply) {
    if (!tables.apply(supply).clusters().isSampled()) {
      return Computation.ENUMERATION;
    }
    return isThin() ? Computation.THIN_MONTE_CARLO : Computation.MONTE_CARLO;
  }

  @Override
  public Regime fromDraws(int part, int parts) {
    return new Tabulated(
        policy, kinds, simulation, tables.andThen(table -> table.fromDraws(part, parts)));
  }
}
