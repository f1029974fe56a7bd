package org.clusterregimes.regime;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;

/** A regime that is spelt out person by person, and solved by listing every ordered cluster. */
public record Oracle(Ruling ruling) {
  public static final double[] SHARE = {0.2, 0.3, 0.5};
  public static final double[] M0 = {0.3, 0.55, 0.8};
  public static final double[] M1 = {0.7, 0.65, 0.75};

  /** The chance of each set of treated people, as a bit mask of their positions. */
  public interface Ruling {
    Map<Integer, Double> on(int[] people, int capacity);
  }

  /** Sees each cluster and each set of treated people, with the chance of both. */
  public interface Visitor {
    void visit(int[] people, int treated, double chance);
  }

  /** Goes down every order of the people that the scores allow. Each accepts by their kind. */
  public static Oracle queue(Function<int[], double[]> scoreOfKind, double... accept) {
    return new Oracle(
        (people, capacity) -> {
          Map<Integer, Double> sets = new HashMap<>();
          double[] score = Vectors.pick(scoreOfKind.apply(people), people);
          offer(
              score, Vectors.pick(accept, people), (1 << people.length) - 1, 0, capacity, 1, sets);
          return sets;
        });
  }

  public static Oracle byScore(double... score) {
    return queue(people -> score, 1, 1, 1);
  }

  private static void offer(
      double[] score,
      double[] accept,
      int waiting,
      int treated,
      int left,
      double chance,
      Map<Integer, Double> sets) {
    if (waiting == 0 || left == 0 || chance == 0) {
      sets.merge(treated, chance, Double::sum);
      return;
    }
    double top =
        IntStream.range(0, score.length)
            .filter(i -> has(waiting, i))
            .mapToDouble(i -> score[i])
            .max()
            .orElseThrow();
    int[] next = Vectors.where(score.length, i -> has(waiting, i) && score[i] == top);
    for (int i : next) {
      double turn = chance / next.length;
      offer(
          score, accept, waiting - (1 << i), treated + (1 << i), left - 1, turn * accept[i], sets);
      offer(score, accept, waiting - (1 << i), treated, left, turn * (1 - accept[i]), sets);
    }
  }

  public static boolean has(int set, int position) {
    return (set >> position & 1) == 1;
  }

  public void visit(double[] share, int size, int capacity, Visitor visitor) {
    for (int code = 0; code < Math.pow(share.length, size); code++) {
      int[] people = new int[size];
      double probability = 1;
      for (int i = 0, rest = code; i < size; i++, rest /= share.length) {
        people[i] = rest % share.length;
        probability *= share[people[i]] / Vectors.sum(share);
      }
      for (var set : ruling.on(people, capacity).entrySet()) {
        visitor.visit(people, set.getKey(), probability * set.getValue());
      }
    }
  }

  /** Each kind's chance of treatment. */
  public double[] chances(double[] share, int size, int capacity) {
    double[] chances = new double[share.length];
    visit(
        share,
        size,
        capacity,
        (people, treated, chance) -> {
          for (int i = 0; i < size; i++) {
            chances[people[i]] +=
                has(treated, i) ? chance / size / share[people[i]] * Vectors.sum(share) : 0;
          }
        });
    return chances;
  }

  public double[] counts(double[] share, int size, int capacity) {
    double[] counts = new double[size + 1];
    visit(
        share,
        size,
        capacity,
        (people, treated, chance) -> Vectors.addScaled(counts, chance, events(people, treated)));
    return counts;
  }

  /** The chances of 0 to n events in one cluster. */
  public static double[] events(int[] people, int treated) {
    double[] events = {1};
    for (int i = 0; i < people.length; i++) {
      events = SmallLaw.withOneMore(events, (has(treated, i) ? M1 : M0)[people[i]]);
    }
    return events;
  }

  /** The mean of q times the effect. */
  public double gain(double[] share, double[] effect, int size, int capacity) {
    double[] chances = chances(share, size, capacity);
    return Vectors.mean(Vectors.of(share.length, kind -> chances[kind] * effect[kind]), share);
  }

  /** Each present person's chance of treatment. */
  public double[] chancesAmong(int[] people, int capacity) {
    Map<Integer, Double> sets = ruling.on(people, capacity);
    return Vectors.of(
        people.length,
        i ->
            sets.entrySet().stream()
                .filter(set -> has(set.getKey(), i))
                .mapToDouble(Map.Entry::getValue)
                .sum());
  }

  public double[] countsAmong(int[] people, int capacity) {
    double[] counts = new double[people.length + 1];
    ruling
        .on(people, capacity)
        .forEach((set, chance) -> Vectors.addScaled(counts, chance, events(people, set)));
    return counts;
  }
}
