package org.clusterregimes.learn.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class TileTest {
  private static final int ROWS = 2 * Tile.HEIGHT + 300;
  private static final int COLUMNS = 13;
  private final Random random = new Random(1);
  private final Design design = design();
  private final Indicators indicators = new Indicators(design, ROWS);
  private final double[] coefficients = Vectors.of(COLUMNS, j -> random.nextGaussian());

  /** Its columns run from full to empty, and every other one is an indicator. */
  private Design design() {
    DesignBuilder builder = new DesignBuilder(Vectors.range(COLUMNS));
    for (int row = 0; row < ROWS; row++) {
      for (int j = 0; j < COLUMNS - 1; j++) {
        if (random.nextDouble() < Math.pow(0.7, j)) {
          builder.add(j, j % 2 == 0 ? 1 : random.nextGaussian());
        }
      }
      builder.endRow(random.nextGaussian());
    }
    return builder.build();
  }

  @Test
  void theTransposedProductIsTheDesigns() {
    int[] rows = new Seed(1).permutation(ROWS);
    double[] vector = Vectors.of(ROWS, i -> random.nextGaussian());
    double[] sums = new double[COLUMNS];
    double[] byPattern = new double[indicators.patterns()];
    Tile[] tiles = Tile.of(design, indicators, rows);
    for (int t = 0; t < tiles.length; t++) {
      tiles[t].addTransposed(
          Arrays.copyOfRange(vector, t * Tile.HEIGHT, (t + 1) * Tile.HEIGHT), byPattern, sums);
    }
    indicators.addTransposed(byPattern, sums);
    assertEquals(1 << 4, indicators.patterns());
    assertArrayEquals(design.transposeTimes(rows, vector), sums, 1e-11);
  }

  @Test
  void predictionsAreTheModelsForRowsInAnyOrder() {
    LinearModel model = new LinearModel(Family.BINOMIAL, coefficients, List.of(), new double[0]);
    Model tiled =
        new TiledModel(model, design, indicators, Tile.of(design, indicators, Vectors.range(ROWS)));
    for (int[] rows :
        List.of(Vectors.range(ROWS), random.ints(200, 0, ROWS).toArray(), new int[0])) {
      assertArrayEquals(model.predict(design, rows), tiled.predict(design, rows), 1e-12);
    }
    Design other = design();
    assertArrayEquals(
        model.predict(other, Vectors.range(9)), tiled.predict(other, Vectors.range(9)));
  }

  @Test
  void theLogisticFunctionHoldsItsStatedError() {
    double[] predictors = Vectors.of(1001, i -> (i - 500) / 10.0);
    double[] chances = predictors.clone();
    Logistic.apply(chances);
    for (int i = 0; i < chances.length; i++) {
      assertEquals(1, chances[i] * (1 + Math.exp(-predictors[i])), 1e-11);
    }
    double[] far = {-1e300, -4000, 4000, 1e300};
    Logistic.apply(far);
    assertArrayEquals(new double[] {0, 0, 1, 1}, far, 1e-21);
  }
}
