package org.clusterregimes.regime;

import org.clusterregimes.data.Vectors;
import org.jspecify.annotations.Nullable;

/** Rows gathered into kinds of people, numbered from 0 without gaps. */
public final class Kinds {
  private final int[] ofRow;
  private final int[] example;

  /** Rows with the same label are of one kind. */
  public Kinds(int[] label) {
    ofRow = Vectors.denseRanks(Vectors.of(label.length, row -> label[row]));
    example = new int[Vectors.max(ofRow) + 1];
    for (int row = ofRow.length - 1; row >= 0; row--) {
      example[ofRow[row]] = row;
    }
  }

  public int count() {
    return example.length;
  }

  int[] ofRows() {
    return ofRow;
  }

  /** A row for each of these kinds. */
  public int[] examples(int[] kinds) {
    return Vectors.pick(example, kinds);
  }

  /** Each kind's share of the weight. */
  public double[] shares(double[] weights) {
    return totals(weights, null);
  }

  /** Each kind's part of the weighted mean of the values, or of 1 if there are none. */
  private double[] totals(double[] weights, double @Nullable [] values) {
    double[] totals = new double[count()];
    for (int row = 0; row < ofRow.length; row++) {
      totals[ofRow[row]] += values == null ? weights[row] : weights[row] * values[row];
    }
    double all = Vectors.sum(weights);
    for (int kind = 0; kind < totals.length; kind++) {
      totals[kind] /= all;
    }
    return totals;
  }

  /** Each kind's weighted mean, or an example's value if it has no weight. */
  public double[] means(double[] weights, double[] values) {
    double[] shares = shares(weights);
    double[] totals = totals(weights, values);
    return Vectors.of(
        count(), kind -> shares[kind] > 0 ? totals[kind] / shares[kind] : values[example[kind]]);
  }
}
