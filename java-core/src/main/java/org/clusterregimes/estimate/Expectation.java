package org.clusterregimes.estimate;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.law.ListedTables;
import org.clusterregimes.estimate.law.SampledTables;
import org.clusterregimes.estimate.law.TableAnswers;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Clusters;
import org.clusterregimes.regime.Kinds;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Simulation;
import org.clusterregimes.regime.Supply;
import org.jspecify.annotations.Nullable;

/**
 * The compositional g-formula: the mean of any function of a cluster's table. It sums over every
 * cluster, assignment and outcome if they are few, and otherwise samples them. Either way h is
 * asked once for each distinct table, and a bootstrap replicate only reweights its answers.
 *
 * @param group each row's group in the table, from 0
 */
public record Expectation(
    Regime regime, int[] group, int groups, TableFunction function, Simulation simulation) {
  /** The most tables, counted with repeats, that are summed. Past it, they are sampled. */
  public static final int MAX_TERMS = 500_000;

  /** For a cluster drawn from a population, which is simulated from this law if it must be. */
  public Statistic inPopulation(Supply supply, Law law) {
    Clusters.requireSize(supply.clusterSize());
    Kinds kinds = new Kinds(Vectors.crossed(regime.kinds(), group));
    int size = (int) supply.clusterSize();
    Statistic listed = null;
    if (Clusters.areFew(kinds.count(), size, regime.isOrdered())) {
      listed =
          list(
              kinds,
              Clusters.all(kinds.count(), size, regime.isOrdered()),
              (int) supply.capacity());
    }
    return listed != null
        ? listed
        : sample(
            kinds,
            Clusters.sample(kinds.shares(law.share()), size, simulation),
            (int) supply.capacity(),
            law);
  }

  /** For the people in all of the regime's rows. */
  public Statistic given(int capacity, Law law) {
    Kinds people = new Kinds(Vectors.range(group.length));
    Statistic listed = list(people, Clusters.given(group.length, 1), capacity);
    return listed != null
        ? listed
        : sample(people, Clusters.given(group.length, simulation.draws()), capacity, law);
  }

  private List<Assignment> assign(Kinds kinds, Clusters clusters, int capacity) {
    return regime.assign(
        clusters.members().stream().map(kinds::examples).toList(), capacity, simulation.seed());
  }

  private int[] groupOfKinds(Kinds kinds) {
    return Vectors.pick(group, kinds.examples(Vectors.range(kinds.count())));
  }

  private @Nullable Statistic list(Kinds kinds, Clusters clusters, int capacity) {
    return ListedTables.of(
        kinds,
        clusters,
        assign(kinds, clusters, capacity),
        new TableAnswers(groupOfKinds(kinds), groups, function));
  }

  private Statistic sample(Kinds kinds, Clusters clusters, int capacity, Law law) {
    return SampledTables.of(
        kinds,
        clusters,
        assign(kinds, clusters, capacity),
        new TableAnswers(groupOfKinds(kinds), groups, function),
        law,
        simulation.seed());
  }
}
