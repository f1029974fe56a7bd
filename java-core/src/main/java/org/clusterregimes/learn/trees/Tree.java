package org.clusterregimes.learn.trees;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;

/**
 * A complete regression tree of depth three. Split i sends a row to node 2i + 1 if its feature is
 * from low to high, and otherwise to node 2i + 2; the last eight nodes are the leaves. A split that
 * was not worth making has the whole line as its range.
 */
public record Tree(int[] feature, double[] low, double[] high, double[] leaf) {
  static final int DEPTH = 3;
  static final int SPLITS = (1 << DEPTH) - 1;

  /** The leaf that is reached, given a bit for each split that says "to the second child". */
  private static final int[] LEAF_OF_ANSWERS =
      IntStream.range(0, 1 << SPLITS).map(Tree::walk).toArray();

  private static int walk(int answers) {
    int node = 0;
    while (node < SPLITS) {
      node = 2 * node + 1 + (answers >> node & 1);
    }
    return node - SPLITS;
  }

  /**
   * Adds the predictions for some rows. Every split is put to every row, which vector instructions
   * do faster than one walk.
   *
   * @param keys by feature and then row, from {@link SortKeys}
   * @param answers a buffer with an element for each row
   */
  void addTo(double[] predictor, long[][] keys, long[] answers) {
    Arrays.fill(answers, 0);
    for (int node = 0; node < SPLITS; node++) {
      if (high[node] < Double.POSITIVE_INFINITY) {
        ask(
            keys[feature[node]],
            SortKeys.of(low[node]),
            SortKeys.of(high[node]),
            1L << node,
            answers);
      }
    }
    double[] byAnswers = Vectors.pick(leaf, LEAF_OF_ANSWERS);
    for (int row = 0; row < predictor.length; row++) {
      predictor[row] += byAnswers[(int) answers[row] & (byAnswers.length - 1)];
    }
  }

  private static void ask(long[] keys, long low, long high, long bit, long[] answers) {
    for (int row = 0; row < answers.length; row++) {
      answers[row] |= (keys[row] - low | high - keys[row]) >> 63 & bit;
    }
  }
}
