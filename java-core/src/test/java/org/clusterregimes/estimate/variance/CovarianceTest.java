package org.clusterregimes.estimate.variance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Bootstrap;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Inference;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.estimate.LeastCapacity;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class CovarianceTest {
  /** Leaves out each id in turn. */
  private static double byHand(Cohort cohort, double[] left, double[] right) {
    double sum = 0;
    for (int id : Vectors.range(cohort.units())) {
      double[] others =
          Vectors.of(left.length, row -> cohort.unit()[row] == id ? 0 : cohort.weight()[row]);
      sum +=
          (Vectors.mean(left, others) - Vectors.mean(left, cohort.weight()))
              * (Vectors.mean(right, others) - Vectors.mean(right, cohort.weight()));
    }
    return sum * (cohort.units() - 1) / cohort.units();
  }

  @Test
  void theCovarianceIsThatOfLeavingOutEachId() {
    for (int rowsPerId : new int[] {1, 2, 70}) {
      Known known = Known.draw(300, rowsPerId, false);
      List<double[]> scores =
          List.of(known.scores(0.3), known.scores(0.4), known.cohort().outcome());
      for (Estimator estimator : List.of(Estimator.AIPW, Estimator.TMLE)) {
        double[][] covariance =
            known.fit(estimator, Supply.large(0.3), Supply.large(0.4)).influenceCovariance();
        for (int j = 0; j < 3; j++) {
          double[] own = scores.get(j);
          assertArrayEquals(
              Vectors.of(3, k -> byHand(known.cohort(), own, scores.get(k))), covariance[j], 1e-12);
        }
      }
    }
  }

  @Test
  void aReplicateDrawsWholeIds() {
    Cohort cohort = Known.draw(30, 3, true).cohort();
    List<double[]> draws =
        Resampler.run(
            cohort,
            0,
            500,
            Known.SEED,
            Workers.of(1),
            (weights, seed) ->
                Vectors.of(30, row -> Math.rint(weights[row] / cohort.weight()[row])));
    for (double[] times : draws) {
      assertEquals(30, Vectors.sum(times));
      assertArrayEquals(times, Vectors.of(30, row -> times[row - row % 3]));
    }
    assertEquals(
        Math.pow(0.9, 10), draws.stream().filter(times -> times[0] == 0).count() / 500.0, 0.06);
    assertThrows(
        InputException.class,
        () ->
            Resampler.run(
                cohort,
                1,
                Bootstrap.MAX_REPLICATES,
                Known.SEED,
                Workers.of(1),
                (weights, seed) -> 0));
  }

  @Test
  void fewIdsReachAsFarAsStudentsT() {
    assertEquals(
        2.570582 * 2,
        Inference.wald(new double[1], new double[][] {{4}}, 5).pointwise(0.95).get(0).high(),
        1e-5);
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    double[] draws = Vectors.of(9999, i -> normal.inverseCumulativeProbability((i + 1) / 10_000.0));
    assertEquals(-2.570582 * Math.sqrt(1.2), Inference.percentile(0, draws, 0.95, 5).low(), 0.01);
  }

  @Test
  void theLeastCapacityIsWhereEachLimitReachesTheTarget() {
    double[][] covariance = new double[7][];
    Arrays.setAll(covariance, j -> Vectors.filled(7, 1));
    Inference rising = Inference.wald(Vectors.of(7, j -> j), covariance, Double.POSITIVE_INFINITY);
    Inference falling =
        Inference.wald(Vectors.of(7, j -> -j), covariance, Double.POSITIVE_INFINITY);
    assertEquals(new LeastCapacity(3, 1, 5), LeastCapacity.of(rising, 2.5, true, 0.95, Known.SEED));
    assertEquals(
        new LeastCapacity(6, 4, -1), LeastCapacity.of(falling, -5.5, false, 0.95, Known.SEED));
  }
}
