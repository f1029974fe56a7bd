package org.clusterregimes.regime;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;

/** A random small law with ties and ineligible kinds, solved by listing every ordered cluster. */
record SmallLaw(
    double[] share,
    double[] score,
    boolean[] eligible,
    double[] m0,
    double[] m1,
    int size,
    int capacity) {
  static SmallLaw random(long seed) {
    Random random = new Random(seed);
    int kinds = 1 + random.nextInt(4);
    double[] mass = random.doubles(kinds, 0.02, 1).toArray();
    boolean[] eligible = new boolean[kinds];
    for (int kind = 0; kind < kinds; kind++) {
      eligible[kind] = random.nextInt(4) > 0;
    }
    IntToDoubleFunction risk = kind -> Vectors.clamp(random.nextDouble(-0.2, 1.2), 0, 1);
    int size = 1 + random.nextInt(6);
    return new SmallLaw(
        Vectors.of(kinds, kind -> mass[kind] / Vectors.sum(mass)),
        Vectors.of(kinds, kind -> random.nextInt(3)),
        eligible,
        Vectors.of(kinds, risk),
        Vectors.of(kinds, risk),
        size,
        random.nextInt(size + 1));
  }

  Regime regime() {
    return Priority.of(List.of(score), kind -> eligible[kind]);
  }

  List<Supply> supply() {
    return List.of(Supply.finite(size, capacity));
  }

  /** Each kind's chance of treatment, followed by the chances of 0 to n events. */
  double[][] enumerate() {
    double[] chance = new double[share.length];
    double[] counts = new double[size + 1];
    for (int code = 0; code < Math.pow(share.length, size); code++) {
      int[] people = new int[size];
      double probability = 1;
      for (int i = 0, rest = code; i < size; i++, rest /= share.length) {
        people[i] = rest % share.length;
        probability *= share[people[i]];
      }
      double[] events = {probability};
      for (int i = 0; i < size; i++) {
        boolean treated = isTreated(people, i);
        chance[people[i]] += treated ? probability / size / share[people[i]] : 0;
        events = withOneMore(events, (treated ? m1 : m0)[people[i]]);
      }
      Vectors.addScaled(counts, 1, events);
    }
    return new double[][] {chance, counts};
  }

  /** Every order of arrival is listed, so serving ties by position is a fair lottery. */
  private boolean isTreated(int[] people, int i) {
    double own = score[people[i]];
    long ahead =
        IntStream.range(0, size)
            .filter(
                j ->
                    eligible[people[j]]
                        && (score[people[j]] > own || score[people[j]] == own && j < i))
            .count();
    return eligible[people[i]] && ahead < capacity;
  }

  static double[] withOneMore(double[] events, double risk) {
    return Vectors.of(
        events.length + 1,
        x -> (x < events.length ? events[x] * (1 - risk) : 0) + (x > 0 ? events[x - 1] * risk : 0));
  }
}
