package org.clusterregimes.regime.queue;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Mixture;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;
import org.junit.jupiter.api.Test;

class QueueAllocationTest {
  private static final double[] ONES = Vectors.filled(1000, 1);
  private static final double[] BAND = Vectors.of(1000, row -> row < 200 ? 3 : row < 500 ? 2 : 1);

  @Test
  void theThresholdIsTheScoreOfTheLastServed() {
    Allocation bands = Priority.of(BAND).among(ONES);
    assertEquals(3, bands.threshold(Supply.large(0.2)));
    assertEquals(2, bands.threshold(Supply.large(0.21)));
    assertEquals(Double.NaN, bands.threshold(Supply.finite(10, 2)));
    assertEquals(
        0,
        Priority.ofPositive(Vectors.of(1000, row -> BAND[row] - 1.5))
            .among(ONES)
            .threshold(Supply.large(0.6)));
    assertEquals(
        2, Priority.of(List.of(BAND), row -> row < 500).among(ONES).threshold(Supply.large(0.6)));
  }

  @Test
  void aKinkIsTheEdgeOfALargeGroupWithinTwoStandardErrors() {
    Regime mixture =
        new Mixture(List.of(Priority.of(BAND), Priority.lottery(1000)), new double[] {0.5, 0.5});
    for (double share : new double[] {0, 0.17, 0.18, 0.2, 0.22, 0.23, 1}) {
      boolean near = Math.abs(share - 0.2) < 2 * Math.sqrt(share * (1 - share) / 1000);
      assertEquals(near, mixture.among(ONES).isNearKink(Supply.large(share)), "At " + share);
    }
    assertFalse(
        Priority.of(Vectors.of(1000, row -> row)).among(ONES).isNearKink(Supply.large(0.2)));
    assertFalse(mixture.among(ONES).isNearKink(Supply.finite(10, 2)));
  }

  @Test
  void verySmallGroupsShareTheirDisplacementWithoutHarm() {
    int rows = 20_000;
    double[] effect = Vectors.of(rows, row -> 1 - (row + 0.5) / rows);
    IntToDoubleFunction displacement =
        Priority.of(effect)
            .among(Vectors.filled(rows, 1))
            .displacements(effect, List.of(Supply.finite(2, 1)))
            .get(0);
    // Someone at quantile u takes the unit from a rival behind: r = -(1 - u)^2 / 2, whose mean is
    // -1/6.
    for (int row : new int[] {0, 5000, 12_345, rows - 1}) {
      assertEquals(1.0 / 6 - effect[row] * effect[row] / 2, displacement.applyAsDouble(row), 2e-4);
    }
  }
}
