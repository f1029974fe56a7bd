package org.clusterregimes.supply.ward;

import java.util.Objects;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.clusterregimes.data.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Simulates people who come one at a time. It counts the time spent at each occupancy, which is
 * what Poisson arrivals see on average, and is less noisy than counting them. For one thread.
 */
final class Doors {
  private final int[] level;
  private final int[] admitted;
  private final double[] refused;
  private final Arrivals.Source source;
  private final ZigguratSampler.Exponential gaps;
  private final Lane lane;
  private final @Nullable Lane longer;
  private double now;

  /**
   * Takes the share who are turned away at each occupancy, and whether to run a ward of longer
   * stays beside it.
   */
  Doors(int[] level, int[] admitted, double[] refused, Arrivals.Source source, boolean withLonger) {
    this.level = level;
    this.admitted = admitted;
    this.refused = refused;
    this.source = source;
    gaps = ZigguratSampler.Exponential.of(source.random());
    lane = new Lane(1);
    longer = withLonger ? new Lane(Run.STRETCH) : null;
  }

  /** A further stretch of time, as {@link Run#of} takes it. */
  double[][] steady(double rate, double length) {
    pass(rate, length, 1 / length);
    return new double[][] {lane.takeState(), new double[0], new double[0]};
  }

  /** Some surges, each from an empty ward. */
  double[][] surges(double[] rates, int count) {
    Lane other = Objects.requireNonNull(longer);
    double[] timeline = new double[2 * rates.length];
    double total = count * Vectors.sum(rates);
    for (int surge = 0; surge < count; surge++) {
      now = 0;
      lane.restart();
      other.restart();
      for (int period = 0; period < rates.length; period++) {
        lane.occupied = 0;
        lane.refusing = 0;
        pass(rates[period], 1, rates[period] / total);
        timeline[2 * period] += lane.occupied / count;
        timeline[2 * period + 1] += lane.refusing / count;
      }
    }
    return new double[][] {lane.takeState(), other.takeState(), timeline};
  }

  private void pass(double rate, double length, double weight) {
    double end = now + length;
    for (now += gaps.sample() / rate; now < end; now += gaps.sample() / rate) {
      int row = source.person();
      double stay = source.stay(row);
      lane.meet(level[row], stay, weight);
      if (longer != null) {
        longer.meet(level[row], stay, weight);
      }
    }
    now = end;
    lane.catchUp(weight);
    if (longer != null) {
      longer.catchUp(weight);
    }
  }

  private final class Lane {
    private final double stretch;
    private final Beds beds = new Beds(admitted.length - 1);
    private double[] state = new double[admitted.length];
    private double clock;
    private double occupied;
    private double refusing;

    Lane(double stretch) {
      this.stretch = stretch;
    }

    void restart() {
      beds.empty();
      clock = 0;
    }

    double[] takeState() {
      double[] taken = state;
      state = new double[taken.length];
      return taken;
    }

    void meet(int ownLevel, double stay, double weight) {
      catchUp(weight);
      if (ownLevel < admitted[beds.taken()]) {
        beds.occupy(now + stretch * stay);
      }
    }

    void catchUp(double weight) {
      while (beds.nextRelease() <= now) {
        count(beds.nextRelease(), weight);
        beds.releaseNext();
      }
      count(now, weight);
    }

    private void count(double until, double weight) {
      double time = until - clock;
      int taken = beds.taken();
      state[taken] += weight * time;
      occupied += taken * time;
      refusing += refused[taken] * time;
      clock = until;
    }
  }
}
