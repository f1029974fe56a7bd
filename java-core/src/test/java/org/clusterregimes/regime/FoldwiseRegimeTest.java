package org.clusterregimes.regime;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class FoldwiseRegimeTest {
  private static final double[] SCORE = {10, 1, 20, 2, 30, 3};
  private static final Regime REGIME =
      new FoldwiseRegime(
          new int[] {0, 1, 0, 1, 0, 1}, 2, rows -> Priority.of(Vectors.pick(SCORE, rows)));

  @Test
  void eachFoldIsAPopulationOfItsOwn() {
    Allocation allocation = REGIME.among(new double[] {1, 3, 1, 3, 1, 3});
    List<Supply> half = List.of(Supply.large(0.5));
    assertArrayEquals(
        new double[] {0, 0, 0.5, 0.5, 1, 1}, Vectors.of(6, allocation.chances(half.get(0))), 1e-12);
    assertEquals((10 + 30 + 3 * (1 + 3)) / 12.0, allocation.meanServed(SCORE, half)[0], 1e-12);
    assertEquals(6, new Kinds(allocation.strata(half)).count());
    double[] risk = {1, 0, 1, 0, 1, 0};
    assertArrayEquals(
        new double[] {0.75, 0, 0.25},
        allocation.counts(risk, risk, List.of(Supply.finite(2, 1))).get(0),
        1e-12);
  }

  @Test
  void particularPeopleShareOneQueue() {
    assertArrayEquals(
        new double[] {0, 0, 1, 0, 1, 0},
        Chances.of(REGIME, 2, new Simulation(20, new Seed(1))).values());
  }
}
