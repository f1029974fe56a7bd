package org.clusterregimes.learn.trees;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Random;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.features.Bins;
import org.junit.jupiter.api.Test;

class HistogramsTest {
  private static final int ROWS = 300;
  private static final int[] LEVELS = {1, 2, 2, 2, 3, 5, 8, 40, 1000};

  @Test
  void theyEqualSumsTakenFeatureByFeature() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      int[] levels = random.ints(1 + trial % 14, 0, LEVELS.length).map(k -> LEVELS[k]).toArray();
      double[][] values = new double[ROWS][];
      Arrays.setAll(values, row -> Vectors.of(levels.length, j -> random.nextInt(levels[j])));
      double[] gradient = Vectors.of(ROWS, row -> random.nextGaussian());
      double[] curvature = Vectors.of(ROWS, row -> random.nextDouble());
      Bins bins = new Bins(Sample.of(Design.of(values), gradient, Family.GAUSSIAN));
      int features = bins.features().count();
      int[] rows = random.ints(ROWS, 0, ROWS).toArray();

      double[] expected = new double[2 * bins.firstSlot(features)];
      for (int row : Arrays.copyOfRange(rows, 7, 200)) {
        for (int feature = 0; feature < features; feature++) {
          int slot = bins.slots()[row * features + feature];
          expected[2 * slot] += gradient[row];
          expected[2 * slot + 1] += curvature[row];
        }
      }
      double[] sums = new Histograms(bins, ROWS).of(rows, 7, 200, gradient, curvature);
      assertArrayEquals(expected, Arrays.copyOf(sums, expected.length), 1e-11);
    }
  }
}
