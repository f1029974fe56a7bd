package org.clusterregimes.learn;

/**
 * A small regression tree, stored as a heap: node i has children 2i + 1 and 2i + 2.
 *
 * @param feature the feature that a node splits, or -1 at a leaf
 * @param value a leaf's prediction, or a split's point: the first child takes numeric values up to
 *     it, or the one level that equals it
 */
record Tree(int[] feature, double[] value) {
  double predict(Features features, double[] row) {
    int node = 0;
    while (feature[node] >= 0) {
      double own = row[feature[node]];
      boolean first = features.levels(feature[node]) > 0 ? own == value[node] : own <= value[node];
      node = 2 * node + (first ? 1 : 2);
    }
    return value[node];
  }

  void write(ModelFormat.Writer out) {
    out.integers(feature).numbers(value);
  }

  static Tree read(ModelFormat.Reader in) {
    return new Tree(in.integers(), in.numbers());
  }
}
