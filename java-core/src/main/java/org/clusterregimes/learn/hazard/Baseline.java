package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import org.clusterregimes.data.Vectors;

/**
 * A step hazard for each cause, up to the horizon. Time is cut into periods, and within each a
 * person's hazards are multiples of these. The multiples, called risks, go by period and then
 * cause.
 */
final class Baseline {
  private final double[] times;
  private final double[][] cumulative;
  private final int[] periodEnds;

  /**
   * Takes the jumps by cause and time. Any beyond the last period are ignored.
   *
   * @param periodEnds the number of times up to the end of each period
   */
  Baseline(double[] times, double[][] jumps, int... periodEnds) {
    this.times = Arrays.copyOf(times, periodEnds[periodEnds.length - 1]);
    this.periodEnds = periodEnds;
    cumulative = new double[jumps.length][this.times.length + 1];
    for (int cause = 0; cause < jumps.length; cause++) {
      for (int t = 0; t < this.times.length; t++) {
        cumulative[cause][t + 1] = cumulative[cause][t] + jumps[cause][t];
      }
    }
  }

  /** The curve of these people as a whole. */
  static Baseline marginal(Exits exits) {
    return new Baseline(exits.times(), exits.marginalJumps(), exits.times().length);
  }

  double[] times() {
    return times;
  }

  int causes() {
    return cumulative.length;
  }

  int[] periodEnds() {
    return periodEnds;
  }

  /** The risks of someone whose hazards are the baseline's own. */
  double[] plainRisks() {
    return Vectors.filled(periodEnds.length * causes(), 1);
  }

  /** A cause's hazard over the first so many times. Here causes count from 0. */
  double cumulative(int cause, int count) {
    return cumulative[cause][count];
  }

  /** A person's hazard of any cause, over a run of times within one period. */
  double hazard(double[] risks, int period, int from, int to) {
    double hazard = 0;
    for (int cause = 0; cause < cumulative.length; cause++) {
      hazard +=
          risks[period * cumulative.length + cause]
              * (cumulative[cause][to] - cumulative[cause][from]);
    }
    return hazard;
  }

  /** A person's chance of staying through the first so many times. */
  double survival(double[] risks, int count) {
    double hazard = 0;
    for (int period = 0, from = 0; from < count; from = periodEnds[period++]) {
      hazard += hazard(risks, period, from, Math.min(count, periodEnds[period]));
    }
    return Math.exp(-hazard);
  }

  /** The lowest that the baseline's own curve gets before it drops to zero, if it does. */
  double leastPositive() {
    double[] risks = plainRisks();
    int count = times.length;
    boolean drops =
        count > 0 && hazard(risks, periodEnds.length - 1, count - 1, count) > Exits.CERTAIN - 1;
    return survival(risks, drops ? count - 1 : count);
  }
}
