package org.clusterregimes.learn.linear;

import java.util.Arrays;
import org.clusterregimes.data.Design;

/**
 * The commonest few of a design's columns that hold only 0 and 1. A row's values in them are the
 * bits of one number, its pattern, so one look-up does the work of them all. Immutable.
 */
final class Indicators {
  private static final int MOST = 11;

  /** A rarer column costs less as a list of its rows. */
  private static final int RAREST = 16;

  /** Tables of patterns must stay short beside the rows. */
  private static final int ROWS_FOR_EACH_PATTERN = 4;

  private final int[] columns;
  private final int[] bit;

  /** For work on so many of the design's rows at a time. */
  Indicators(Design design, int rows) {
    int[] ones = new int[design.columns()];
    for (int entry = 0, end = design.start(design.rows()); entry < end; entry++) {
      int j = design.column(entry);
      ones[j] = design.value(entry) == 1 ? ones[j] + 1 : Integer.MIN_VALUE;
    }
    bit = new int[ones.length];
    int[] chosen = new int[MOST];
    int count = 0;
    for (; count < MOST && ROWS_FOR_EACH_PATTERN << count + 1 <= rows && ones.length > 0; count++) {
      int commonest = 0;
      for (int j = 1; j < ones.length; j++) {
        commonest = ones[j] > ones[commonest] ? j : commonest;
      }
      if ((long) ones[commonest] * RAREST < design.rows()) {
        break;
      }
      ones[commonest] = 0;
      chosen[count] = commonest;
      bit[commonest] = 1 << count;
    }
    columns = Arrays.copyOf(chosen, count);
  }

  /** What a column adds to a pattern: 0 unless it is one of these. */
  int bit(int column) {
    return bit[column];
  }

  /** The number of patterns, a power of two. */
  int patterns() {
    return 1 << columns.length;
  }

  /** Each pattern's part of X b. */
  double[] times(double[] coefficients) {
    double[] byPattern = new double[patterns()];
    for (int k = 0; k < columns.length; k++) {
      double coefficient = coefficients[columns[k]];
      for (int without = 0, half = 1 << k; without < half; without++) {
        byPattern[half + without] = byPattern[without] + coefficient;
      }
    }
    return byPattern;
  }

  /**
   * Adds these columns' part of X' v to the sums, given each pattern's sum of v, which is used up.
   */
  void addTransposed(double[] byPattern, double[] sums) {
    for (int k = columns.length - 1; k >= 0; k--) {
      double sum = 0;
      for (int without = 0, half = 1 << k; without < half; without++) {
        sum += byPattern[half + without];
        byPattern[without] += byPattern[half + without];
      }
      sums[columns[k]] += sum;
    }
  }
}
