package org.clusterregimes.estimate.variance;

import java.util.Arrays;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Inference;

/**
 * The variance of a mean over R random orders of the same rows. The orders are exchangeable given
 * the data, so it is exactly one order's variance less (1 - 1 / R) times the variance between
 * orders. The latter is estimated roughly, so only its lower 90% limit is taken off, and never more
 * than half.
 */
public final class MeanOverOrders {
  private static final double CONFIDENCE = 0.9;
  private static final double LEAST_KEPT = 0.5;

  private MeanOverOrders() {}

  /**
   * Shrinks each variance, and keeps the correlations. Take any differences first.
   *
   * @param oneOrder the mean estimates, with the covariance of a single order
   * @param between the same estimates, with each order's as a replicate
   */
  public static Inference of(Inference oneOrder, Inference between) {
    int orders = between.replicates().length;
    double share =
        (1 - 1.0 / orders)
            * (orders - 1)
            / new ChiSquaredDistribution(null, orders - 1).inverseCumulativeProbability(CONFIDENCE);
    double[][] single = oneOrder.covariance();
    double[] scale =
        Vectors.of(
            single.length,
            j ->
                single[j][j] > 0
                    ? Math.sqrt(
                        Vectors.clamp(
                            1 - share * between.covariance()[j][j] / single[j][j], LEAST_KEPT, 1))
                    : 1);
    double[][] covariance = new double[single.length][];
    Arrays.setAll(
        covariance, j -> Vectors.of(single.length, k -> scale[j] * scale[k] * single[j][k]));
    return Inference.wald(oneOrder.estimates(), covariance, oneOrder.degreesOfFreedom());
  }
}
