package org.clusterregimes.learn.features;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.Design;

/** What one pass over the training rows shows of a design's columns. */
final class ColumnSurvey {
  private final Design design;
  private final int rows;
  private final int[] nonZero;
  private final double[] firstValue;
  private final boolean[] manyValues;
  private final boolean[] overlaps;

  ColumnSurvey(Design design, int[] training) {
    this.design = design;
    rows = training.length;
    nonZero = new int[design.columns()];
    firstValue = new double[design.columns()];
    manyValues = new boolean[design.columns()];
    overlaps = new boolean[design.columns()];
    for (int row : training) {
      int previousTerm = -1;
      for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
        int column = design.column(entry);
        if (nonZero[column]++ == 0) {
          firstValue[column] = design.value(entry);
        }
        manyValues[column] |= design.value(entry) != firstValue[column];
        overlaps[column] |= design.term(column) == previousTerm;
        previousTerm = design.term(column);
      }
    }
  }

  /** The columns of each term, which lie side by side. */
  List<int[]> terms() {
    List<int[]> terms = new ArrayList<>();
    int first = 0;
    for (int end = 1; end <= design.columns(); end++) {
      if (end == design.columns() || design.term(end) != design.term(first)) {
        terms.add(IntStream.range(first, end).toArray());
        first = end;
      }
    }
    return terms;
  }

  int nonZero(int column) {
    return nonZero[column];
  }

  boolean varies(int column) {
    return manyValues[column] || nonZero[column] > 0 && nonZero[column] < rows;
  }

  boolean isFactor(int[] columns) {
    return columns.length > 1
        && Arrays.stream(columns)
            .allMatch(j -> nonZero[j] == 0 || firstValue[j] == 1 && !manyValues[j] && !overlaps[j]);
  }
}
