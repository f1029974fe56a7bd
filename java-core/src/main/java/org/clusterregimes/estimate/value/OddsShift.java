package org.clusterregimes.estimate.value;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/** The common factor on some odds that gives their risks a wanted weighted sum. */
public final class OddsShift {
  private static final double MAX_LOG_RATIO = 50;
  private static final double FIRST_REACH = 0.125;
  private static final double ACCURACY = 1e-12;
  private static final int MAX_EVALUATIONS = 1000;

  private OddsShift() {}

  public static double risk(double odds, double ratio) {
    return odds * ratio / (1 + odds * ratio);
  }

  /** The factor is huge or tiny if the sum is out of reach, and 1 if nothing has weight. */
  public static double ratio(double[] odds, double[] weight, double wanted) {
    UnivariateFunction excess =
        shift -> {
          Workers.checkCancelled();
          double ratio = Math.exp(shift);
          double sum = 0;
          for (int i = 0; i < odds.length; i++) {
            sum += weight[i] * risk(odds[i], ratio);
          }
          return sum - wanted;
        };
    double direction = -Math.signum(excess.value(0));
    double far = direction * FIRST_REACH;
    while (direction * excess.value(far) < 0) {
      if (Math.abs(far) == MAX_LOG_RATIO) {
        return Math.exp(far);
      }
      far = Vectors.clamp(4 * far, -MAX_LOG_RATIO, MAX_LOG_RATIO);
    }
    // Weights have any scale, so only the accuracy of the root may end the search.
    BrentSolver solver = new BrentSolver(ACCURACY, ACCURACY, 0);
    return far == 0
        ? 1
        : Math.exp(solver.solve(MAX_EVALUATIONS, excess, Math.min(0, far), Math.max(0, far)));
  }
}
