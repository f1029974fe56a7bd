package org.clusterregimes.learn.hazard;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Runs of a baseline's times, none of which spans two periods. A person's forecast is brought up to
 * date once for each, so that a row costs the same however many times there are.
 *
 * @param ends the number of times up to the end of each
 * @param middles the time at which each is taken to pass
 */
record Blocks(int[] ends, int[] periods, double[] middles) {
  /** A block then holds about a 32nd of the events. */
  static final int FEW = 32;

  /** Blocks of at most so many times, and fewer where events are heavily tied. */
  static Blocks of(Baseline baseline, int length) {
    double[] times = baseline.times();
    double[] risks = baseline.plainRisks();
    double large = length * (1 - baseline.survival(risks, times.length)) / times.length;
    IntStream.Builder ends = IntStream.builder();
    IntStream.Builder periods = IntStream.builder();
    DoubleStream.Builder middles = DoubleStream.builder();
    int period = 0;
    for (int from = 0, to; from < times.length; from = to) {
      while (baseline.periodEnds()[period] == from) {
        period++;
      }
      int last = Math.min(from + length, baseline.periodEnds()[period]);
      double before = baseline.survival(risks, from);
      to = from + 1;
      while (to < last && before - baseline.survival(risks, to + 1) <= 1.5 * large) {
        to++;
      }
      ends.add(to);
      periods.add(period);
      middles.add(times[(from + to - 1) / 2]);
    }
    return new Blocks(ends.build().toArray(), periods.build().toArray(), middles.build().toArray());
  }

  /** About {@link #FEW} blocks. */
  static Blocks few(Baseline baseline) {
    return of(baseline, Math.max(1, (baseline.times().length + FEW - 1) / FEW));
  }

  int count() {
    return ends.length;
  }

  int start(int block) {
    return block == 0 ? 0 : ends[block - 1];
  }
}
