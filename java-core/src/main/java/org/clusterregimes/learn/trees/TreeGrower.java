package org.clusterregimes.learn.trees;

import java.util.Arrays;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.features.Bins;
import org.jspecify.annotations.Nullable;

/**
 * Grows one tree on gradients and curvatures, from histograms over the bins. A child's histogram is
 * its parent's less its sibling's, so only the smaller child is counted. For one thread.
 */
final class TreeGrower {
  private static final int SPLITS = Tree.SPLITS;

  private static final double NEARLY = 1 - 1e-12;

  private final Bins bins;
  private final Histograms histograms;
  private final char[] slots;
  private final int features;
  private final double[] gradient;
  private final double[] curvature;
  private final double ridge;
  private final int[] setAside;
  private final int[] feature = new int[SPLITS];
  private final int[] lowSlot = new int[SPLITS];
  private final int[] highSlot = new int[SPLITS];
  private final double[] leaf = new double[SPLITS + 1];

  /**
   * Prepares to grow trees on the two arrays, which the caller refills.
   *
   * @param ridge the curvature added to each leaf, which is also the least that a leaf may have
   */
  TreeGrower(
      Bins bins, Histograms histograms, double[] gradient, double[] curvature, double ridge) {
    this.bins = bins;
    this.histograms = histograms;
    this.gradient = gradient;
    this.curvature = curvature;
    this.ridge = ridge;
    setAside = new int[gradient.length];
    slots = bins.slots();
    features = bins.features().count();
  }

  /** Grows a tree on the first rows of the array, which it reorders. */
  Tree grow(int[] rows, int count, double rate) {
    Arrays.fill(feature, 0);
    Arrays.fill(lowSlot, 0);
    Arrays.fill(highSlot, Integer.MAX_VALUE);
    Arrays.fill(leaf, 0);
    double totalGradient = 0;
    double totalCurvature = 0;
    for (int i = 0; i < count; i++) {
      totalGradient += gradient[rows[i]];
      totalCurvature += curvature[rows[i]];
    }
    split(0, rows, 0, count, histogram(rows, 0, count), totalGradient, totalCurvature);
    Arrays.setAll(leaf, i -> rate * leaf[i]);
    double[] high =
        Vectors.of(
            SPLITS,
            node ->
                highSlot[node] == Integer.MAX_VALUE
                    ? Double.POSITIVE_INFINITY
                    : bins.edge(feature[node], highSlot[node]));
    double[] low =
        Vectors.of(
            SPLITS,
            node ->
                Double.isFinite(high[node]) && bins.isCategorical(feature[node])
                    ? high[node]
                    : Double.NEGATIVE_INFINITY);
    return new Tree(feature.clone(), low, high, leaf.clone());
  }

  /** Puts the first child's rows first, and returns their end. A branch would be unpredictable. */
  private int partition(int node, int[] rows, int from, int to) {
    int asked = feature[node];
    int low = lowSlot[node];
    int high = highSlot[node];
    int seconds = 0;
    for (int i = from; i < to; i++) {
      int row = rows[i];
      int slot = slots[row * features + asked];
      rows[i - seconds] = row;
      setAside[seconds] = row;
      seconds += ((slot - low) | (high - slot)) >>> 31;
    }
    System.arraycopy(setAside, 0, rows, to - seconds, seconds);
    return to - seconds;
  }

  private void split(int node, int[] rows, int from, int to, double[] sums, double g, double h) {
    double[] first = node < SPLITS ? chooseSplit(node, sums, g, h) : null;
    if (first == null) {
      int end = node;
      while (end < SPLITS) {
        end = 2 * end + 1;
      }
      leaf[end - SPLITS] = g / (h + ridge);
      return;
    }
    int middle = from;
    double[] firstSums = sums;
    if (2 * node + 1 < SPLITS) {
      middle = partition(node, rows, from, to);
      boolean firstSmaller = middle - from < to - middle;
      double[] smaller = firstSmaller ? histogram(rows, from, middle) : histogram(rows, middle, to);
      Vectors.addScaled(sums, -1, smaller);
      firstSums = firstSmaller ? smaller : sums;
      sums = firstSmaller ? sums : smaller;
    }
    split(2 * node + 1, rows, from, middle, firstSums, first[0], first[1]);
    split(2 * node + 2, rows, middle, to, sums, g - first[0], h - first[1]);
  }

  /** Records the best split, and returns its first child's gradient and curvature. */
  private double @Nullable [] chooseSplit(int node, double[] sums, double g, double h) {
    double best = g * g / (h + ridge);
    double[] first = null;
    for (int f = 0; f < features; f++) {
      boolean categorical = bins.isCategorical(f);
      double leftG = 0;
      double leftH = 0;
      int end = bins.firstSlot(f + 1);
      for (int slot = bins.firstSlot(f); slot < end; slot++) {
        leftG = sums[2 * slot] + (categorical ? 0 : leftG);
        leftH = sums[2 * slot + 1] + (categorical ? 0 : leftH);
        double leftMass = leftH + ridge;
        double rightMass = h - leftH + ridge;
        // Nearly every split is clearly no better, which shows without dividing.
        if (leftG * leftG * rightMass + (g - leftG) * (g - leftG) * leftMass
            < best * NEARLY * leftMass * rightMass) {
          continue;
        }
        double fit = leftG * leftG / leftMass + (g - leftG) * (g - leftG) / rightMass;
        if (fit > best && leftH >= ridge && h - leftH >= ridge) {
          best = fit;
          first = new double[] {leftG, leftH};
          feature[node] = f;
          lowSlot[node] = categorical ? slot : 0;
          highSlot[node] = slot;
        }
      }
    }
    return first;
  }

  private double[] histogram(int[] rows, int from, int to) {
    return histograms.of(rows, from, to, gradient, curvature);
  }
}
