package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import java.util.List;
import org.clusterregimes.data.Vectors;

/**
 * Who left observation in one way, by an event or by censoring, and who was at risk of it.
 *
 * @param times the distinct times of such exits, in order
 * @param reach at how many of them each person was at risk. An exit is at the last.
 * @param cause each person's, from 1, or 0 if they did not leave in this way
 */
record Exits(double[] times, int[] reach, int[] cause, double[] weight) {
  /** Stands for the infinite hazard at a time when everyone at risk leaves. */
  static final double CERTAIN = 40;

  /** The events up to a time. Causes above the last count as the last. */
  static Exits ofEvents(
      FollowUp followUp, int[] people, double[] weights, double until, int lastCause) {
    int[] cause = new int[people.length];
    Arrays.setAll(
        cause,
        i ->
            followUp.time()[people[i]] <= until
                ? Math.min(lastCause, followUp.cause()[people[i]])
                : 0);
    return of(Vectors.pick(followUp.time(), people), cause, Vectors.pick(weights, people), true);
  }

  /** The losses before the horizon. At a tied time the events come first, and are not at risk. */
  static Exits ofCensoring(FollowUp followUp, int[] people, double[] weights) {
    int[] cause = new int[people.length];
    Arrays.setAll(cause, i -> followUp.isLost(people[i]) ? 1 : 0);
    return of(Vectors.pick(followUp.time(), people), cause, Vectors.pick(weights, people), false);
  }

  private static Exits of(double[] time, int[] cause, double[] weight, boolean othersStay) {
    double[] times =
        Vectors.distinct(Vectors.pick(time, Vectors.where(cause.length, i -> cause[i] > 0)));
    int[] reach = new int[time.length];
    Arrays.setAll(reach, i -> count(times, time[i], othersStay || cause[i] > 0));
    return new Exits(times, reach, cause, weight);
  }

  /** How many of some increasing times are before this one, or also at it. */
  static int count(double[] times, double time, boolean alsoAt) {
    int found = Arrays.binarySearch(times, time + 0.0);
    return found < 0 ? -found - 1 : found + (alsoAt ? 1 : 0);
  }

  int causes() {
    return Math.max(1, Vectors.max(cause));
  }

  /** At each time, the sum of a value over those who left by a cause. */
  double[] leaving(int wanted, double[] values) {
    double[] sums = new double[times.length];
    for (int i = 0; i < values.length; i++) {
      if (cause[i] == wanted) {
        sums[reach[i] - 1] += values[i];
      }
    }
    return sums;
  }

  /** At each time, the sum of a value over those who were at risk and stayed. */
  double[] staying(double[] values) {
    double[] sums = new double[times.length];
    for (int i = 0; i < values.length; i++) {
      int last = reach[i] - (cause[i] > 0 ? 2 : 1);
      if (last >= 0) {
        sums[last] += values[i];
      }
    }
    for (int t = times.length - 2; t >= 0; t--) {
      sums[t] += sums[t + 1];
    }
    return sums;
  }

  /** The number of people who left by each time. */
  int[] passed() {
    int[] counts = new int[times.length];
    for (int i = 0; i < cause.length; i++) {
      if (cause[i] > 0) {
        counts[reach[i] - 1]++;
      }
    }
    Arrays.setAll(counts, t -> counts[t] + (t == 0 ? 0 : counts[t - 1]));
    return counts;
  }

  /**
   * By cause and time, the hazards whose exponential is the Kaplan-Meier or Aalen-Johansen curve.
   */
  double[][] marginalJumps() {
    double[][] jumps = new double[causes()][];
    Arrays.setAll(jumps, j -> leaving(j + 1, weight));
    double[] left = Vectors.combination(Vectors.filled(jumps.length, 1), List.of(jumps));
    double[] stayed = staying(weight);
    for (double[] own : jumps) {
      Arrays.setAll(own, t -> own[t] / left[t] * jump(left[t], stayed[t]));
    }
    return jumps;
  }

  /** Minus the log of the share who stayed. */
  static double jump(double left, double stayed) {
    return Math.min(CERTAIN, Math.log1p(left / stayed));
  }
}
