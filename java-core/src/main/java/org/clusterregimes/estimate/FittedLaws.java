package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.Predictions;

/**
 * The law that a fit estimates for each supply of each curve, on which statistics such as counts
 * are evaluated. A doubly robust fit's laws are calibrated to its values; see {@link Calibration}.
 *
 * @param curves the fit's curves, with the learned regime in place
 * @param law the law for the j-th supply, counting through the curves
 */
public record FittedLaws(List<Curve> curves, IntFunction<Law> law) {
  /** A law that is the same for every supply. */
  public static FittedLaws of(List<Curve> curves, Law law) {
    return new FittedLaws(curves, j -> law);
  }

  static FittedLaws of(
      Cohort cohort,
      double[] weights,
      Predictions predictions,
      List<Curve> curves,
      boolean calibrated) {
    if (!calibrated) {
      return of(curves, new Law(weights, predictions.untreated(), predictions.treated()));
    }
    Calibration calibration = new Calibration(cohort, weights, predictions);
    List<IntToDoubleFunction> chances = Served.chances(Served.all(curves, weights));
    return new FittedLaws(curves, j -> calibration.under(chances.get(j)));
  }
}
