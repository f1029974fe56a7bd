package org.clusterregimes.estimate.law;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clusterregimes.estimate.Expectation;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.Statistic;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Clusters;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Convolution;
import org.clusterregimes.regime.Kinds;
import org.clusterregimes.regime.Plan;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The mean of h as a complete sum. Once it is settled who is treated, each kind's events in each
 * arm are binomial, so a configuration's answers form an array that those laws contract.
 *
 * @param answers h for each configuration's tables in turn
 */
public record ListedTables(
    Kinds kinds, Clusters clusters, List<Configuration> configurations, double[] answers)
    implements Statistic {

  /** People of one kind in one arm. */
  record Cell(int kind, int arm, int people) {}

  /** A cluster with its treatment settled, and the chance of that given the cluster. */
  record Configuration(int cluster, List<Cell> cells, double chance) {}

  /** Null if there would be too many terms, which is found out before h is asked anything. */
  public static @Nullable Statistic of(
      Kinds kinds, Clusters clusters, List<Assignment> assignments, TableAnswers asker) {
    List<Configuration> configurations = new ArrayList<>();
    double plans = 0;
    double terms = 0;
    for (int c = 0; c < assignments.size(); c++) {
      Workers.checkCancelled();
      plans += assignments.get(c).planCount();
      Map<List<Cell>, Double> settled =
          plans > Expectation.MAX_TERMS
              ? null
              : settle(assignments.get(c), clusters.members().get(c));
      if (settled == null) {
        return null;
      }
      for (var entry : settled.entrySet()) {
        configurations.add(new Configuration(c, entry.getKey(), entry.getValue()));
        terms +=
            entry.getKey().stream()
                .mapToDouble(cell -> cell.people() + 1)
                .reduce(1, (a, b) -> a * b);
      }
      if (terms > Expectation.MAX_TERMS) {
        return null;
      }
    }
    List<int[]> tables = new ArrayList<>();
    configurations.forEach(each -> listTables(each.cells(), 0, asker.blank(), asker, tables));
    return new ListedTables(kinds, clusters, configurations, asker.ask(tables));
  }

  private static @Nullable Map<List<Cell>, Double> settle(Assignment assignment, int[] members) {
    Map<List<Cell>, Double> settled = new LinkedHashMap<>();
    Block present = Block.counting(members);
    for (Plan plan : assignment.plans()) {
      Map<List<Integer>, Double> treated =
          plan.renamed(members).treatedCounts(present.members(), Computation.ENUMERATION_LIMIT);
      if (treated == null) {
        return null;
      }
      treated.forEach(
          (counts, chance) -> settled.merge(cells(present, counts), chance, Double::sum));
    }
    return settled;
  }

  private static List<Cell> cells(Block present, List<Integer> treated) {
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < treated.size(); i++) {
      cells.add(new Cell(present.members()[i], 0, present.sizes()[i] - treated.get(i)));
      cells.add(new Cell(present.members()[i], 1, treated.get(i)));
    }
    cells.removeIf(cell -> cell.people() == 0);
    return cells;
  }

  private static void listTables(
      List<Cell> cells, int next, int[] table, TableAnswers asker, List<int[]> tables) {
    if (next == cells.size()) {
      tables.add(table);
      return;
    }
    Cell cell = cells.get(next);
    for (int events = 0; events <= cell.people(); events++) {
      int[] longer = table.clone();
      asker.add(longer, cell.kind(), cell.arm(), cell.people(), events);
      listTables(cells, next + 1, longer, asker, tables);
    }
  }

  @Override
  public double[] of(Law law) {
    Convolution.requireRisks(law.untreated(), law.treated());
    double[][] risk = Laws.meansOf(law, kinds);
    double[] clusterWeight = clusters.weights(kinds.shares(law.share()));
    Map<Cell, double[]> binomials = new HashMap<>();
    DoubleBuffer unread = DoubleBuffer.wrap(answers);
    double mean = 0;
    for (Configuration configuration : configurations) {
      double[][] laws =
          configuration.cells().stream()
              .map(
                  cell ->
                      binomials.computeIfAbsent(
                          cell,
                          key -> Convolution.binomial(key.people(), risk[key.arm()][key.kind()])))
              .toArray(double[][]::new);
      mean +=
          clusterWeight[configuration.cluster()]
              * configuration.chance()
              * contract(laws, 0, unread);
    }
    return new double[] {mean};
  }

  private static double contract(double[][] laws, int next, DoubleBuffer unread) {
    double mean = 0;
    for (double chance : laws[next]) {
      mean += chance * (next + 1 == laws.length ? unread.get() : contract(laws, next + 1, unread));
    }
    return mean;
  }

  @Override
  public Computation computation() {
    return Computation.ENUMERATION;
  }

  @Override
  public Statistic fromDraws(int part, int parts) {
    return this;
  }
}
