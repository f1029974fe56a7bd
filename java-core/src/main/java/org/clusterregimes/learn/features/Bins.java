package org.clusterregimes.learn.features;

import java.util.Arrays;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;

/** A sample's features cut into small whole codes, which trees split by counting. */
public final class Bins {
  private static final int MAX_BINS = 128;
  private static final double[] SHARES = Vectors.of(MAX_BINS, k -> (k + 1.0) / MAX_BINS);

  private final Features features;
  private final double[][] upperEdges;
  private final int[] firstSlot;
  private final char[] slots;

  public Bins(Sample sample) {
    features = Features.of(sample);
    int count = features.count();
    double[][] columns = features.columns(sample.design(), sample.rows());
    upperEdges = new double[count][];
    firstSlot = new int[count + 1];
    for (int feature = 0; feature < count; feature++) {
      upperEdges[feature] =
          isCategorical(feature)
              ? Vectors.of(features.levels(feature), level -> level)
              : Quantiles.atMost(columns[feature], SHARES);
      firstSlot[feature + 1] = firstSlot[feature] + upperEdges[feature].length;
    }
    InputException.require(
        firstSlot[count] <= Character.MAX_VALUE && (long) count * sample.size() < Integer.MAX_VALUE,
        "The data are too large for boosted trees. Use fewer covariates, or the learner \"glm\".");
    slots = new char[count * sample.size()];
    for (int feature = 0; feature < count; feature++) {
      for (int i = 0; i < sample.size(); i++) {
        slots[i * count + feature] = (char) slot(feature, columns[feature][i]);
      }
    }
  }

  public Features features() {
    return features;
  }

  public boolean isCategorical(int feature) {
    return features.levels(feature) > 0;
  }

  /** Bins of all features are numbered in one run of slots; a feature's start here. */
  public int firstSlot(int feature) {
    return firstSlot[feature];
  }

  /** The slot of every feature of every row, row after row. */
  public char[] slots() {
    return slots;
  }

  public int slot(int feature, double value) {
    int found = Arrays.binarySearch(upperEdges[feature], value + 0.0);
    return firstSlot[feature]
        + (found < 0 ? Math.min(-found, upperEdges[feature].length) - 1 : found);
  }

  /** The largest value in a slot. */
  public double edge(int feature, int slot) {
    return upperEdges[feature][slot - firstSlot[feature]];
  }
}
