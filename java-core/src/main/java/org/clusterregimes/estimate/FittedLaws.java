package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.IntFunction;
import org.clusterregimes.estimate.law.SameLaw;

/**
 * The law that a fit estimates for each supply of each curve, on which statistics such as counts
 * are evaluated. A doubly robust fit's laws are calibrated to its values.
 *
 * @param curves the fit's curves, with the learned regime in place
 * @param law the law for the j-th supply, counting through the curves
 */
public record FittedLaws(List<Curve> curves, IntFunction<Law> law) {
  /** A law that is the same for every supply. */
  public static FittedLaws of(List<Curve> curves, Law law) {
    return new FittedLaws(curves, new SameLaw(law));
  }
}
