package org.clusterregimes.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;

class RadixRanksTest {
  private final Random random = new Random(1);

  @Test
  void ranksAreThoseOfAComparisonSortOnAnyScale() {
    List<IntToDoubleFunction> laws =
        List.of(
            i -> random.nextGaussian(),
            i -> 7,
            i -> random.nextInt(5) - 2,
            i -> random.nextBoolean() ? 0.0 : -0.0,
            i -> 1.7e9 + random.nextInt(3000) * 1e-3,
            i -> -1 - random.nextInt(50) * Math.ulp(1.0),
            i -> i % 100 == 0 ? -1e300 : 1 + random.nextInt(900) * Math.ulp(1.0),
            i -> Math.scalb(random.nextGaussian(), random.nextInt(2200) - 1100));
    for (IntToDoubleFunction law : laws) {
      for (int size : new int[] {1, 2, 6000}) {
        double[] values = Vectors.of(size, law);
        double[] levels = Vectors.distinct(values);
        int[] expected = new int[size];
        Arrays.setAll(expected, i -> Arrays.binarySearch(levels, values[i] + 0.0));
        assertArrayEquals(expected, RadixRanks.of(values));
      }
    }
  }
}
