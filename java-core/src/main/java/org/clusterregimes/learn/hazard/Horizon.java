package org.clusterregimes.learn.hazard;

import org.clusterregimes.data.InputException;

/** The time at which a censored outcome is judged, and how. */
public record Horizon(double time, Measure measure) {
  /** A flexible learner cuts the time before it into at most so many periods. */
  public static final int MOST_PERIODS = 5;

  /** What Y is. */
  public enum Measure {
    /** Whether any event comes after the horizon. */
    SURVIVAL,
    /** The time to any event, up to the horizon. */
    RMST,
    /** Whether an event of the first cause comes by the horizon. */
    RISK
  }

  public Horizon {
    InputException.require(time > 0 && Double.isFinite(time), "The horizon must be above 0.");
  }

  /** Y for someone whose event came by the horizon. */
  double ifEvent(double when, int cause) {
    return measure == Measure.RMST ? when : measure == Measure.RISK && cause == 1 ? 1 : 0;
  }

  /** Y for someone who had none by then. */
  double ifNoEvent() {
    return measure == Measure.RMST ? time : measure == Measure.SURVIVAL ? 1 : 0;
  }
}
