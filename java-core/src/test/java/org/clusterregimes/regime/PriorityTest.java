package org.clusterregimes.regime;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.curve.TreatmentCurve;
import org.junit.jupiter.api.Test;

class PriorityTest {
  private static final double[] SHARE = {0.2, 0.3, 0.5};
  private static final double[] M0 = {0.3, 0.55, 0.8};
  private static final double[] M1 = {0.7, 0.7, 0.75};
  private static final Allocation LAW_A = Priority.of(3, 2, 1).among(SHARE);

  private static double valueOfLawA(Supply supply) {
    return Vectors.dot(SHARE, M0)
        + LAW_A.meanServed(Vectors.of(3, g -> M1[g] - M0[g]), List.of(supply))[0];
  }

  @Test
  void lawAHasItsCheckValues() {
    Supply five = Supply.finite(20, 5);
    assertArrayEquals(
        new double[] {0.918028412467, 0.220077793991, 0.000741958618},
        Vectors.of(3, LAW_A.chances(five)),
        1e-12);
    assertEquals(0.708327224762, valueOfLawA(five), 1e-12);
    assertEquals(0.7125, valueOfLawA(Supply.large(0.25)), 1e-14);
    assertArrayEquals(
        new double[] {0.027721337625, 0.186906952785, 0.001201197945},
        Vectors.pick(LAW_A.counts(M0, M1, List.of(five)).get(0), new int[] {10, 14, 20}),
        1e-12);
  }

  @Property(tries = 300, seed = "1")
  void chancesAndCountsAgreeWithEnumeration(@ForAll long seed) {
    SmallLaw law = SmallLaw.random(seed);
    double[][] expected = law.enumerate();
    Allocation allocation = law.regime().among(law.share());
    assertArrayEquals(
        expected[0],
        Vectors.of(law.share().length, allocation.chances(law.supply().get(0))),
        1e-10);
    assertArrayEquals(
        expected[1], allocation.counts(law.m0(), law.m1(), law.supply()).get(0), 1e-10);
  }

  @Property(tries = 100, seed = "2")
  void theNumberTreatedIsTheLesserOfCapacityAndEligible(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(150);
    int capacity = random.nextInt(size + 1);
    int eligible = 1 + random.nextInt(29);
    double[] weights = random.doubles(30, 0.1, 1).toArray();
    double[] score = Vectors.of(30, row -> random.nextInt(8));
    Allocation allocation = Priority.of(List.of(score), row -> row < eligible).among(weights);
    var present =
        new BinomialDistribution(
            null, size, Vectors.sum(Arrays.copyOf(weights, eligible)) / Vectors.sum(weights));
    double[] expected = new double[size + 1];
    for (int count = 0; count <= size; count++) {
      expected[Math.min(count, capacity)] += present.probability(count);
    }
    // When the event is being treated, the count of events is the number treated.
    List<Supply> supply = List.of(Supply.finite(size, capacity));
    double[] ones = Vectors.filled(30, 1);
    assertArrayEquals(expected, allocation.counts(new double[30], ones, supply).get(0), 1e-10);
    assertEquals(
        Vectors.dot(expected, Vectors.of(size + 1, x -> x)) / size,
        allocation.meanServed(ones, supply)[0],
        1e-10);
  }

  @Property(tries = 100, seed = "3")
  void theCurveMatchesItsClosedForm(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 2 + random.nextInt(random.nextBoolean() ? 30 : 5000);
    int capacity = 1 + random.nextInt(size - 1);
    TreatmentCurve curve = Supply.finite(size, capacity).curve();
    double t = random.nextDouble(curve.fallStart(), curve.fallEnd());
    double chance = new BinomialDistribution(null, size - 1, t).cumulativeProbability(capacity - 1);
    double beyond = 1 - new BinomialDistribution(null, size, t).cumulativeProbability(capacity);
    assertEquals(chance, curve.at(t), 1e-10);
    assertEquals(t * chance + beyond * capacity / size, t * curve.mean(0, t), 1e-10);
    assertEquals(chance, curve.mean(t, t + 1e-15), 1e-10);
  }

  @Test
  void theCurveHoldsAtTheEndsOfTheRanges() {
    for (int size : new int[] {2, 3, 1000, Supply.MAX_CLUSTER_SIZE}) {
      for (int capacity : new int[] {1, (size + 1) / 3, size / 2, size - 1}) {
        TreatmentCurve curve = Supply.finite(size, capacity).curve();
        for (int step = 0; step <= 300; step++) {
          double t = curve.fallStart() + (curve.fallEnd() - curve.fallStart()) * step / 300;
          assertEquals(
              new BinomialDistribution(null, size - 1, t).cumulativeProbability(capacity - 1),
              curve.at(t),
              size > 1000 ? 1e-8 : 1e-11);
        }
        // Everyone's chances add up to the units.
        assertEquals(1, curve.mean(0, 1) * size / capacity, 1e-9);
      }
    }
  }

  @Test
  void finiteValuesApproachTheLargeClusterValue() {
    double lastGap = 1;
    for (int size : new int[] {4, 20, 100, 500}) {
      double gap = Math.abs(valueOfLawA(Supply.finite(size, size / 4)) - 0.7125);
      assertTrue(gap < lastGap);
      lastGap = gap;
    }
    assertEquals(0.7125, valueOfLawA(Supply.finite(1_000_000, 250_000)), 1e-9);
  }

  @Test
  void largeCountsSumToOneAndHaveTheValueAsTheirMean() {
    Random random = new Random(4);
    for (int groups : new int[] {10, 3000}) {
      double[] m0 = random.doubles(groups).toArray();
      double[] m1 = random.doubles(groups).toArray();
      double[] weights = random.doubles(groups).toArray();
      Allocation allocation = Priority.of(random.doubles(groups).toArray()).among(weights);
      for (Supply supply :
          List.of(Supply.finite(20, 7), Supply.finite(1000, 1), Supply.finite(10_000, 3000))) {
        double[] counts = allocation.counts(m0, m1, List.of(supply)).get(0);
        double value =
            Vectors.mean(m0, weights)
                + allocation.meanServed(Vectors.of(groups, g -> m1[g] - m0[g]), List.of(supply))[0];
        assertEquals(1, Vectors.sum(counts), 1e-10);
        assertEquals(
            value,
            Vectors.dot(counts, Vectors.of(counts.length, x -> x)) / supply.clusterSize(),
            1e-10);
      }
    }
  }

  @Test
  void laterScoresOnlyBreakTies() {
    Regime regime =
        Priority.of(List.of(new double[] {1, 1, 2, 0}, new double[] {5, 6, -9, 99}), row -> true);
    assertArrayEquals(
        new double[] {0, 1, 1, 0},
        Vectors.of(4, regime.among(Vectors.filled(4, 1)).chances(Supply.large(0.5))));
  }

  @Test
  void theInfluenceValueIsTheDerivativeOfTheValue() {
    int rows = 300;
    Random random = new Random(5);
    double[] score = Vectors.of(rows, row -> row % 5);
    double[] effect = Vectors.of(rows, row -> score[row] + random.nextGaussian());
    Regime regime = Priority.of(List.of(score), row -> score[row] > 0);
    Allocation allocation = regime.among(Vectors.filled(rows, 1));
    for (Supply supply :
        List.of(Supply.finite(12, 5), Supply.finite(9, 9), Supply.large(0.3), Supply.large(0.9))) {
      List<Supply> one = List.of(supply);
      for (int row = 0; row < 5; row++) {
        int moved = row;
        DoubleUnaryOperator value =
            step ->
                regime.among(Vectors.of(rows, i -> i == moved ? 1 + step : 1))
                    .meanServed(effect, one)[0];
        double influence =
            allocation.chances(supply).applyAsDouble(row) * effect[row]
                + allocation.displacements(effect, one).get(0).applyAsDouble(row)
                - value.applyAsDouble(0);
        assertEquals(
            rows * (value.applyAsDouble(1e-3) - value.applyAsDouble(-1e-3)) / 2e-3,
            influence,
            1e-7);
      }
    }
  }

  @Test
  void theBoundaryEffectOfAContinuousScoreIsSmoothed() {
    int rows = 8000;
    double[] effect = Vectors.of(rows, row -> 2.0 * row / rows + (row % 2 == 0 ? 50 : -50));
    Allocation allocation =
        Priority.of(Vectors.of(rows, row -> row)).among(Vectors.filled(rows, 1));
    for (Supply supply : List.of(Supply.large(0.25), Supply.finite(1_000_000, 250_000))) {
      IntToDoubleFunction displacement = allocation.displacements(effect, List.of(supply)).get(0);
      assertEquals(1.5, displacement.applyAsDouble(0) - displacement.applyAsDouble(rows - 1), 0.15);
    }
  }
}
