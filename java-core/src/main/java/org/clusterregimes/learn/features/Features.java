package org.clusterregimes.learn.features;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;

/**
 * The variables behind a design's columns, for learners that choose their own shape. A term made of
 * exclusive indicators is one categorical feature, whose value is a level from 0 for the reference.
 * Any other column that varies in training is a numeric feature.
 *
 * @param featureOf each column's feature, or -1
 * @param levelOf each column's level, or 0 if it is numeric
 * @param seen for each feature, 1 at the levels met in training; empty if it is numeric
 */
public record Features(int[] featureOf, int[] levelOf, List<int[]> seen) {
  public static Features of(Sample sample) {
    Design design = sample.design();
    ColumnSurvey survey = new ColumnSurvey(design, sample.rows());
    int[] featureOf = new int[design.columns()];
    Arrays.fill(featureOf, -1);
    int[] levelOf = new int[design.columns()];
    List<int[]> seen = new ArrayList<>();
    for (int[] columns : survey.terms()) {
      if (survey.isFactor(columns)) {
        int[] met = new int[columns.length + 1];
        int others = 0;
        for (int i = 0; i < columns.length; i++) {
          featureOf[columns[i]] = seen.size();
          levelOf[columns[i]] = i + 1;
          met[i + 1] = Math.min(1, survey.nonZero(columns[i]));
          others += survey.nonZero(columns[i]);
        }
        met[0] = others < sample.size() ? 1 : 0;
        seen.add(met);
        continue;
      }
      for (int column : columns) {
        if (survey.varies(column)) {
          featureOf[column] = seen.size();
          seen.add(new int[0]);
        }
      }
    }
    return new Features(featureOf, levelOf, seen);
  }

  /** Those that pass a test, numbered anew. */
  public Features only(IntPredicate test) {
    int[] kept = Vectors.where(count(), test);
    return new Features(
        Arrays.stream(featureOf)
            .map(feature -> Math.max(-1, Arrays.binarySearch(kept, feature)))
            .toArray(),
        levelOf,
        Arrays.stream(kept).mapToObj(seen::get).toList());
  }

  public int count() {
    return seen.size();
  }

  /** Zero for a numeric feature. */
  public int levels(int feature) {
    return seen.get(feature).length;
  }

  /** Writes one row's features into a buffer. */
  public void readRow(Design design, int row, double[] values) {
    Arrays.fill(values, 0);
    for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
      int column = design.column(entry);
      if (featureOf[column] >= 0) {
        values[featureOf[column]] = valueOf(column, design.value(entry));
      }
    }
  }

  /** The values by feature, then by row. */
  public double[][] columns(Design design, int[] rows) {
    double[][] columns = new double[count()][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int entry = design.start(rows[i]), end = design.start(rows[i] + 1);
          entry < end;
          entry++) {
        int column = design.column(entry);
        if (featureOf[column] >= 0) {
          columns[featureOf[column]][i] = valueOf(column, design.value(entry));
        }
      }
    }
    return columns;
  }

  public boolean allLevelsSeen(Design design, int row) {
    if (sawEveryLevel()) {
      return true;
    }
    double[] values = new double[count()];
    readRow(design, row, values);
    for (int feature = 0; feature < values.length; feature++) {
      if (levels(feature) > 0 && seen.get(feature)[(int) values[feature]] == 0) {
        return false;
      }
    }
    return true;
  }

  private boolean sawEveryLevel() {
    for (int[] levels : seen) {
      for (int met : levels) {
        if (met == 0) {
          return false;
        }
      }
    }
    return true;
  }

  private double valueOf(int column, double entry) {
    return levelOf[column] > 0 ? levelOf[column] : entry;
  }
}
