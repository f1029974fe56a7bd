package org.clusterregimes.estimate.diagnosis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Evaluation;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.estimate.OptimalCurve;
import org.clusterregimes.estimate.Positivity;
import org.clusterregimes.estimate.Report;
import org.clusterregimes.estimate.Study;
import org.clusterregimes.estimate.SurvivalCurve;
import org.clusterregimes.estimate.Trial;
import org.clusterregimes.learn.Cells;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class ReportsTest {
  @Test
  void positivityFollowsItsDefinitions() {
    Known known = Known.draw(500, 1, true);
    double[] q = known.chances(0.35);
    double[] e = known.e();
    double[] w = known.cohort().weight();
    Report report = known.fit(Estimator.PLUGIN, Supply.large(0.35)).report();
    Positivity positivity = report.positivity();
    assertEquals(0.35, positivity.treated()[0], 1e-12);
    assertEquals(
        known.mean(row -> e[row] < 0.025 ? q[row] : e[row] > 0.975 ? 1 - q[row] : 0),
        positivity.unsupported()[0],
        1e-12);
    double[] weight =
        Vectors.of(
            500,
            row ->
                w[row] * (q[row] * known.inverse(1, row) + (1 - q[row]) * known.inverse(0, row)));
    assertEquals(
        Math.pow(Vectors.sum(weight), 2) / Vectors.dot(weight, weight),
        positivity.effectiveSize()[0],
        1e-9);
    int[] treated = known.cohort().treatment();
    assertEquals(
        known.mean(row -> e[row] >= 0.975 ? treated[row] : 0) / known.mean(row -> treated[row]),
        positivity.overlap()[1][39],
        1e-12);
    assertEquals(
        Arrays.stream(e).filter(chance -> Math.abs(chance - 0.5) > 0.45).count(), report.trimmed());
    assertArrayEquals(new double[] {2}, report.threshold());
    assertArrayEquals(new double[] {0}, report.nearKink());
  }

  /** Three equal groups, in a trial with little noise. */
  private static Report grouped(boolean maximize, double capacity, double... effects) {
    Random random = new Random(1);
    double[][] x =
        IntStream.range(0, 600).mapToObj(row -> new double[] {1, row % 3}).toArray(double[][]::new);
    int[] treatment = IntStream.range(0, 600).map(row -> row / 3 % 2).toArray();
    double[] noise = Vectors.of(100, i -> 0.3 * random.nextGaussian());
    Cohort cohort =
        Cohort.of(
            Vectors.of(600, row -> treatment[row] * effects[row % 3] + noise[row / 6]), treatment);
    Regression cells = Regression.of(Design.of(x), new Cells());
    OptimalCurve optimal =
        new OptimalCurve(
            new EffectLearning(cells, true), maximize, false, List.of(Supply.large(capacity)));
    return Evaluation.of(
            new Study(cohort, new Nuisances(cells, cells, cells, 0.01), optimal, List.of()),
            Estimator.AIPW,
            5,
            Known.SEED,
            Workers.of(1))
        .report();
  }

  @Test
  void tiesAndZerosAreNoticed() {
    assertTrue(grouped(true, 0.5, 1, 1, 2).effectsMayTie());
    assertTrue(grouped(true, 0.9, 0, 1, 2).effectsMayTie());
    assertFalse(grouped(true, 0.5, -1, 1, 2).effectsMayTie());
    assertFalse(
        Evaluation.of(
                Trial.draw(2000, 2, 1).study(new Glm(), true),
                Estimator.AIPW,
                2,
                Known.SEED,
                Workers.of(1))
            .report()
            .effectsMayTie());
  }

  @Test
  void aLearnedThresholdIsAnEffect() {
    assertEquals(1, grouped(true, 0.5, -1, 1, 2).threshold()[0], 0.05);
    assertEquals(-1, grouped(false, 0.5, -1, 1, -2).threshold()[0], 0.05);
  }

  @Test
  void theCurveOfEffectsKeepsItsEndsAndItsFalls() {
    SurvivalCurve curve =
        SurvivalCurve.of(new double[] {4, 1, 2, 3, 4}, new double[] {1, 1, 4, 1, 1}, 2);
    assertArrayEquals(new double[] {1, 2, 4}, curve.values());
    assertArrayEquals(new double[] {0.875, 0.375, 0}, curve.above());
  }
}
