package org.clusterregimes.learn.linear;

import org.clusterregimes.data.Design;
import org.clusterregimes.learn.regression.BuiltInModel;

/**
 * A replicate's logistic regression, which predicts quickly for the design that it was fitted on.
 */
record TiledModel(LinearModel model, Design tiled, Indicators indicators, Tile[] tiles)
    implements BuiltInModel {
  @Override
  public double[] predict(Design design, int[] rows) {
    if (design != tiled) {
      return model.predict(design, rows);
    }
    double[] means = new double[rows.length];
    double[] ofTile = new double[Tile.HEIGHT];
    double[] byPattern = indicators.times(model.coefficients());
    int next = 0;
    while (next < rows.length) {
      int t = rows[next] / Tile.HEIGHT;
      tiles[t].predict(model.coefficients(), byPattern, ofTile);
      Logistic.apply(ofTile);
      next = pick(ofTile, t * Tile.HEIGHT, rows, next, means);
    }
    return means;
  }

  /** Copies the means for as long as the rows are in the tile, and returns where that ends. */
  private static int pick(double[] ofTile, int firstRow, int[] rows, int from, double[] means) {
    int i = from;
    for (; i < rows.length && rows[i] >= firstRow && rows[i] - firstRow < ofTile.length; i++) {
      means[i] = ofTile[rows[i] - firstRow];
    }
    return i;
  }

  @Override
  public boolean supportsEveryone() {
    return true;
  }
}
