package org.clusterregimes.learn.features;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.junit.jupiter.api.Test;

class QuantilesTest {
  private static double[] of(double... values) {
    return Quantiles.atMost(values, new double[] {0, 0.5, 1});
  }

  @Test
  void fewValuesAreKeptAsTheyAre() {
    assertArrayEquals(new double[] {0, 1}, of(1, -0.0, 1, 1));
    assertArrayEquals(new double[] {0}, of(0, 0));
    assertArrayEquals(new double[] {1}, of(1, 1));
    assertArrayEquals(new double[] {0, 0.5, 1}, of(0, 1, 0.5));
  }
}
