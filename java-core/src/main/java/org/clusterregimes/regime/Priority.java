package org.clusterregimes.regime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.present.Lineup;
import org.clusterregimes.regime.queue.GroupScores;
import org.clusterregimes.regime.queue.Queue;
import org.clusterregimes.regime.queue.QueueAllocation;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * A rank-preserving regime: eligible people are served from the highest score down, and a lottery
 * orders those who tie. The rows are sorted once; each population then costs one pass.
 */
public final class Priority implements Regime {
  private final int[] group;
  private final GroupScores groups;
  private final boolean stopsAtZero;
  private final double @Nullable [] accept;

  private Priority(
      int[] group, GroupScores groups, boolean stopsAtZero, double @Nullable [] accept) {
    this.group = group;
    this.groups = groups;
    this.stopsAtZero = stopsAtZero;
    this.accept = accept;
  }

  /** Everyone is eligible, and one score decides. */
  public static Priority of(double... score) {
    return of(List.of(score), row -> true);
  }

  /** Each later score breaks the ties that the earlier ones leave. */
  public static Priority of(List<double[]> scores, IntPredicate eligible) {
    double[] first = scores.get(0);
    InputException.require(
        scores.stream().allMatch(score -> score.length == first.length && Vectors.allFinite(score)),
        "Every row needs a finite score.");
    int[] rows = Vectors.where(first.length, eligible);
    int[] rank =
        scores.stream()
            .map(
                score ->
                    Vectors.denseRanks(
                        rows.length == score.length ? score : Vectors.pick(score, rows)))
            .reduce(Vectors::crossed)
            .orElseThrow();
    int groups = Vectors.max(rank) + 1;

    for (int i = 0; i < rows.length; i++) {
      rank[i] = groups - 1 - rank[i];
    }
    int[] group = rank;
    if (rows.length < first.length) {
      group = new int[first.length];
      Arrays.fill(group, groups);
      for (int i = 0; i < rows.length; i++) {
        group[rows[i]] = rank[i];
      }
    }
    return new Priority(group, new GroupScores(group, groups, first.clone()), false, null);
  }

  /** Complete randomisation among this many rows. */
  public static Priority lottery(int rows) {
    int[] group = new int[rows];
    return new Priority(group, new GroupScores(group, 1, new double[0]), false, null);
  }

  /** Serves only people whose benefit is positive, so spare units leave the threshold at zero. */
  public static Priority ofPositive(double[] benefit) {
    Priority ranked = of(List.of(benefit), row -> benefit[row] > 0);
    return new Priority(ranked.group, ranked.groups, true, null);
  }

  /** The same queue, where each row takes a unit with its own chance or else passes it on. */
  public Priority accepting(double[] chance) {
    InputException.require(
        chance.length == group.length
            && Arrays.stream(chance).allMatch(value -> value >= 0 && value <= 1),
        "Every row needs a chance of accepting from 0 to 1.");
    return new Priority(group, groups, stopsAtZero, chance);
  }

  @Override
  public Allocation among(double[] weights) {
    InputException.require(
        weights.length == group.length, "The regime and the cohort differ in their rows.");
    return new QueueAllocation(
        new Queue(group, groups.count(), weights, accept), groups, stopsAtZero);
  }

  @Override
  public List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
    List<Assignment> assignments = new ArrayList<>();
    for (int[] people : clusters) {
      Workers.checkCancelled();
      int[] place =
          Arrays.stream(people).map(row -> group[row] < groups.count() ? group[row] : -1).toArray();
      double[] willing =
          accept == null ? Vectors.filled(people.length, 1) : Vectors.pick(accept, people);
      assignments.add(new Lineup(place, willing, capacity));
    }
    return assignments;
  }

  @Override
  public int[] kinds() {
    return accept == null ? group : Vectors.crossed(group, Vectors.denseRanks(accept));
  }
}
