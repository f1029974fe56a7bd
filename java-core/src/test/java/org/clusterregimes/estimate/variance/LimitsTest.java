package org.clusterregimes.estimate.variance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.interval.WilsonScoreInterval;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Inference;
import org.clusterregimes.estimate.Interval;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private static RiskLimits risk(double estimate, double variance, double size) {
    return new RiskLimits(
        Inference.wald(
            new double[] {estimate}, new double[][] {{variance}}, Double.POSITIVE_INFINITY),
        new double[] {size});
  }

  @Test
  void fewEventsGetWilsonsLimitsAtTheSmallerEffectiveSize() {
    var wilson = new WilsonScoreInterval().createInterval(200, 4, 0.95);
    for (RiskLimits limits : List.of(risk(0.02, 0.02 * 0.98 / 200, 900), risk(0.02, 1e-9, 200))) {
      assertEquals(wilson.getLowerBound(), limits.pointwise(0.95).get(0).low(), 1e-8);
      assertEquals(wilson.getUpperBound(), limits.pointwise(0.95).get(0).high(), 1e-8);
      assertEquals(
          wilson.getUpperBound(), limits.simultaneous(0.95, Known.SEED).get(0).high(), 1e-3);
    }
    assertEquals(0.98 - 0.0303, risk(0.98, 1e-9, 200).pointwise(0.95).get(0).low(), 1e-4);
    assertEquals(0.5 + 0.01959964, risk(0.5, 1e-4, 200).pointwise(0.95).get(0).high(), 1e-7);
    assertEquals(0, risk(-0.01, 1e-4, 200).pointwise(0.95).get(0).low(), 1e-15);
  }

  @Test
  void aLargeIdAddsWhatTheBootstrapMissed() {
    int[] id = IntStream.range(0, 40).map(row -> Math.max(0, row - 19)).toArray();
    Cohort cohort =
        new Cohort(
            Vectors.of(40, row -> id[row] == 0 ? 2 : 0),
            new int[40],
            Vectors.filled(40, 1),
            id,
            false);
    assertEquals(1600.0 / 420 - 1, cohort.degreesOfFreedom(), 1e-6);
    LargeIds large = LargeIds.of(cohort);
    List<double[]> leftOut =
        large.leaveOut(
            cohort,
            Known.SEED,
            Workers.of(1),
            (weights, seed) -> new double[] {Vectors.mean(cohort.outcome(), weights)});
    // The mean falls from 1 to 0 without it. Of that square the bootstrap has a quarter.
    assertEquals(
        2 + 0.75,
        large
            .covariance(new double[] {1}, List.of(new double[] {0}, new double[] {2}), leftOut)[0][
            0],
        1e-12);
    Interval widened =
        large.widen(List.of(new Interval(1, 0.5, 0, 2)), leftOut, 0.95, 5, 0, 9).get(0);
    assertArrayEquals(
        new double[] {1, 0, 1 + 2.570582},
        new double[] {widened.standardError(), widened.low(), widened.high()},
        1e-6);
  }

  @Test
  void aMeanOverOrdersIsCoveredAndNotFarTooWide() {
    Random random = new Random(1);
    int covered = 0;
    double variance = 0;
    for (int sample = 0; sample < 2000; sample++) {
      // Of one order's variance of 1, the data give 0.6 and the order 0.4.
      double data = Math.sqrt(0.6) * random.nextGaussian();
      double[][] orders =
          Stream.generate(() -> new double[] {data + Math.sqrt(0.4) * random.nextGaussian()})
              .limit(20)
              .toArray(double[][]::new);
      double[] mean = {Arrays.stream(orders).mapToDouble(order -> order[0]).sum() / 20};
      double own =
          MeanOverOrders.of(
                  Inference.wald(mean, new double[][] {{1}}, 99),
                  Inference.bootstrap(mean, orders, 99))
              .covariance()[0][0];
      covered += Math.abs(mean[0]) < 1.96 * Math.sqrt(own) ? 1 : 0;
      variance += own / 2000;
    }
    assertTrue(covered > 0.95 * 2000);
    assertEquals(1 - 0.95 * 0.4 * 19 / 27.2036, variance, 0.01);
  }
}
