package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;

/**
 * How long each person was followed, and what ended it.
 *
 * @param cause 0 for censoring, or else an event's cause. Only a risk tells causes apart.
 */
public record FollowUp(double[] time, int[] cause, Horizon horizon) {
  /** Times that differ by less than this share do so by rounding, and are tied. */
  private static final double ROUNDING = 1e-10;

  /** Takes the data as they were recorded. */
  public static FollowUp of(double[] time, int[] cause, Horizon horizon) {
    InputException.require(
        Arrays.stream(time).allMatch(own -> own >= 0 && Double.isFinite(own)),
        "Every time must be finite, and 0 or more.");
    double[] levels = Vectors.distinct(time);
    for (int k = 0; k < levels.length; k++) {
      if (Math.abs(levels[k] - horizon.time()) <= ROUNDING * horizon.time()) {
        levels[k] = horizon.time();
      } else if (k > 0 && levels[k] - levels[k - 1] <= ROUNDING * levels[k]) {
        levels[k] = levels[k - 1];
      }
    }
    return new FollowUp(
        Vectors.pick(levels, Vectors.denseRanks(time)),
        horizon.measure() == Horizon.Measure.RISK
            ? cause
            : Arrays.stream(cause).map(Integer::signum).toArray(),
        horizon);
  }

  /** Whether an event came by the horizon. */
  public boolean hadEvent(int row) {
    return cause[row] > 0 && time[row] <= horizon.time();
  }

  /** Whether follow-up ended before the horizon without an event, so that Y is unknown. */
  public boolean isLost(int row) {
    return cause[row] == 0 && time[row] < horizon.time();
  }

  /** Y, which for the lost is only a stand-in within its range. */
  public double outcome(int row) {
    return hadEvent(row) ? horizon.ifEvent(time[row], cause[row]) : horizon.ifNoEvent();
  }

  /** The furthest that exp(-cumulative hazard) lies above everyone's Kaplan-Meier curve. */
  public double tieError(double[] weights) {
    double curve = 1;
    double hazard = 0;
    double error = 0;
    for (double jump :
        Exits.ofEvents(this, Vectors.range(time.length), weights, horizon.time(), 1)
            .marginalJumps()[0]) {
      curve *= Math.exp(-jump);
      hazard -= Math.expm1(-jump);
      error = Math.max(error, Math.exp(-hazard) - curve);
    }
    return error;
  }
}
