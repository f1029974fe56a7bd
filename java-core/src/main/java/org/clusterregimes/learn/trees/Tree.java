package org.clusterregimes.learn.trees;

/**
 * A complete regression tree of depth three. Split i sends a row to node 2i + 1 if its feature is
 * from low to high, and otherwise to node 2i + 2; the last eight nodes are the leaves. A split that
 * was not worth making has the whole line as its range, so no walk needs a branch.
 */
public record Tree(int[] feature, double[] low, double[] high, double[] leaf) {
  static final int DEPTH = 3;
  static final int SPLITS = (1 << DEPTH) - 1;

  /** Adds the predictions for rows whose features lie one row after another. */
  void addTo(double[] predictor, double[] values, int width) {
    for (int row = 0; row < predictor.length; row++) {
      int node = 0;
      for (int level = 0; level < DEPTH; level++) {
        double value = values[row * width + feature[node]];
        long outside =
            Double.doubleToRawLongBits(value - low[node])
                | Double.doubleToRawLongBits(high[node] - value);
        node = 2 * node + 1 + (int) (outside >>> 63);
      }
      predictor[row] += leaf[node - SPLITS];
    }
  }
}
