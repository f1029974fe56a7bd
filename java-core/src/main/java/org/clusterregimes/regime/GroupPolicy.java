package org.clusterregimes.regime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.present.Lineup;
import org.clusterregimes.regime.present.RandomRounding;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/** A policy that looks only at how many people of each group are present. */
public final class GroupPolicy implements Policy {
  private final int[] group;
  private final int groups;
  private final GroupFunction function;
  private final Reading reading;
  private final Map<List<Integer>, double[]> answers = new ConcurrentHashMap<>();

  /** Turns the function's numbers into an assignment, given each person's group. */
  private interface Reading {
    Assignment of(int[] groupOfPerson, double[] numbers, int capacity);
  }

  private GroupPolicy(int[] group, int groups, GroupFunction function, Reading reading) {
    this.group = group;
    this.groups = groups;
    this.function = function;
    this.reading = reading;
  }

  /**
   * The function scores the groups. The highest is served first, and equal ones share a lottery.
   */
  public static Policy adaptive(int[] group, int groups, GroupFunction score) {
    return new GroupPolicy(
        group,
        groups,
        score,
        (present, scores, capacity) ->
            new Lineup(
                Vectors.denseRanks(Vectors.of(present.length, i -> -scores[present[i]])),
                Vectors.filled(present.length, 1),
                capacity));
  }

  /** The function gives each group's chance of treatment. They must spend the capacity exactly. */
  public static Policy equitable(int[] group, int groups, GroupFunction chance) {
    return new GroupPolicy(group, groups, chance, RandomRounding::of);
  }

  @Override
  public List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
    List<List<Integer>> keys = new ArrayList<>();
    Map<List<Integer>, int[]> unasked = new LinkedHashMap<>();
    for (int[] people : clusters) {
      int[] composition = new int[groups];
      Arrays.stream(people).forEach(row -> composition[group[row]]++);
      List<Integer> key =
          IntStream.concat(Arrays.stream(composition), IntStream.of(capacity)).boxed().toList();
      keys.add(key);
      if (!answers.containsKey(key)) {
        unasked.put(key, composition);
      }
    }
    if (!unasked.isEmpty()) {
      var replies = function.apply(List.copyOf(unasked.values()), capacity).iterator();
      unasked.keySet().forEach(key -> answers.put(key, replies.next()));
    }
    List<Assignment> assignments = new ArrayList<>();
    for (int c = 0; c < clusters.size(); c++) {
      Workers.checkCancelled();
      double[] numbers = Objects.requireNonNull(answers.get(keys.get(c)));
      assignments.add(reading.of(Vectors.pick(group, clusters.get(c)), numbers, capacity));
    }
    return assignments;
  }

  @Override
  public int[] kinds() {
    return group;
  }
}
