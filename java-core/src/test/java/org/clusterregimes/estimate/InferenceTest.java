package org.clusterregimes.estimate;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class InferenceTest {
  private static final double LARGE = Double.POSITIVE_INFINITY;

  private static double bandWidth(double[][] covariance, double degreesOfFreedom) {
    return Inference.wald(new double[covariance.length], covariance, degreesOfFreedom)
        .simultaneous(0.95, new Seed(1))
        .get(0)
        .high();
  }

  @Test
  void aBandOverIndependentEstimatesHasSidaksWidth() {
    double sidak =
        new NormalDistribution(null, 0, 1)
            .inverseCumulativeProbability((1 + Math.pow(0.95, 0.1)) / 2);
    assertEquals(sidak, bandWidth(MatrixUtils.createRealIdentityMatrix(10).getData(), LARGE), 0.03);
  }

  @Test
  void aBandOverCopiesOfOneEstimateIsItsOwnInterval() {
    double[][] copies = {{1, 1, 0}, {1, 1, 0}, {0, 0, 0}};
    assertEquals(1.959964, bandWidth(copies, LARGE), 0.04);
    assertEquals(2.570582, bandWidth(copies, 5), 0.07);
  }

  @Test
  void aContrastUsesTheCovariance() {
    Interval difference =
        Inference.wald(new double[] {5, 3}, new double[][] {{4, 3}, {3, 11}}, LARGE)
            .contrasts(new int[] {0}, new int[] {1})
            .pointwise(0.95)
            .get(0);
    assertEquals(2, difference.estimate());
    assertEquals(3, difference.standardError());
    assertEquals(2 + 3 * 1.959964, difference.high(), 1e-5);
  }

  @Test
  void percentileLimitsAreOrderStatistics() {
    double[][] replicates =
        IntStream.rangeClosed(1, 199).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    Interval interval =
        Inference.bootstrap(new double[] {100}, replicates, LARGE).pointwise(0.95).get(0);
    assertEquals(5, interval.low(), 1e-9);
    assertEquals(195, interval.high(), 1e-9);
  }
}
