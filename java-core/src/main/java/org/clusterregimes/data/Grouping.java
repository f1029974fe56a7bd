package org.clusterregimes.data;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Rows sorted by a label, such as their unit. Only labels that occur get a group. */
public final class Grouping {
  private final int[] rows;
  private final int[] start;

  private Grouping(int[] rows, int[] start) {
    this.rows = rows;
    this.start = start;
  }

  /** Groups the given rows by their labels, which are small and not negative. */
  public static Grouping of(int[] rows, int[] label) {
    int[] next = new int[Vectors.max(label) + 2];
    for (int row : rows) {
      next[label[row] + 1]++;
    }
    for (int i = 1; i < next.length; i++) {
      next[i] += next[i - 1];
    }
    int[] start =
        Vectors.pick(next, Vectors.where(next.length, i -> i == 0 || next[i] > next[i - 1]));
    int[] sorted = new int[rows.length];
    for (int row : rows) {
      sorted[next[label[row]]++] = row;
    }
    return new Grouping(sorted, start);
  }

  public int count() {
    return start.length - 1;
  }

  public int[] members(int group) {
    return Arrays.copyOfRange(rows, start[group], start[group + 1]);
  }

  /** The sum of a value over the rows of each group in a range. */
  public double[] sums(int from, int to, IntToDoubleFunction value) {
    double[] sums = new double[to - from];
    if (rows.length == count()) {
      for (int group = from; group < to; group++) {
        sums[group - from] = value.applyAsDouble(rows[group]);
      }
      return sums;
    }
    for (int group = from; group < to; group++) {
      for (int i = start[group]; i < start[group + 1]; i++) {
        sums[group - from] += value.applyAsDouble(rows[i]);
      }
    }
    return sums;
  }
}
