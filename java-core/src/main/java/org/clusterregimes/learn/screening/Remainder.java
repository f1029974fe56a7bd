package org.clusterregimes.learn.screening;

import java.util.List;
import java.util.function.Function;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.ensemble.InnerFolds;
import org.clusterregimes.learn.features.Features;
import org.clusterregimes.learn.regression.Samples;
import org.jspecify.annotations.Nullable;

/**
 * One weighted sum of the columns that screening passed over. Hundreds of them may each confound a
 * little, so they cannot be dropped.
 *
 * @param low each column's values are pulled in to this
 * @param high and to this
 * @param slopes for new rows; empty if the sum explained nothing
 * @param byFold for the training rows of each inner fold, the slopes from the others
 * @param foldOfId as {@link InnerFolds#foldOfId}
 */
public record Remainder(
    double[] low, double[] high, Slopes slopes, List<Slopes> byFold, int[] foldOfId) {
  /** A value for a row of zeros, and a slope for each column. */
  public record Slopes(double base, double[] ofColumns) {}

  /** As it is saved, for new rows alone. */
  public Remainder(double[] low, double[] high, Slopes slopes) {
    this(low, high, slopes, List.of(), new int[0]);
  }

  static Remainder fit(
      Sample sample, Features all, double[][] values, Screening screening, InnerFolds folds) {
    double[] weight = Samples.relativeWeight(sample);
    int[] featureOf = all.featureOf();
    // A kept factor would cost a column for each level, and is left to the residuals.
    int[] columns =
        Vectors.where(
            featureOf.length,
            j -> featureOf[j] >= 0 && (all.levelOf()[j] == 0 || !screening.isChosen(featureOf[j])));
    Scale[] scales = new Scale[columns.length];
    double[][] lines = new double[columns.length][];
    for (int k = 0; k < columns.length; k++) {
      int level = all.levelOf()[columns[k]];
      double[] own = values[featureOf[columns[k]]];
      Coarse feature = screening.feature(featureOf[columns[k]]);
      double[] indicator = level == 0 ? own : Vectors.of(own.length, i -> own[i] == level ? 1 : 0);
      scales[k] = level == 0 ? feature.scale() : Scale.of(indicator, weight);
      lines[k] = level == 0 ? feature.line() : scales[k].apply(indicator);
    }
    List<double[]> fitted =
        Ridge.byFold(
            lines,
            k -> !screening.isChosen(featureOf[columns[k]]),
            screening.residuals(),
            weight,
            folds);
    double[] low = new double[fitted.isEmpty() ? 0 : featureOf.length];
    double[] high = low.clone();
    if (fitted.isEmpty()) {
      return new Remainder(low, high, new Slopes(0, low));
    }
    Vectors.scatter(Vectors.of(columns.length, k -> scales[k].low()), columns, low);
    Vectors.scatter(Vectors.of(columns.length, k -> scales[k].high()), columns, high);
    Function<double[], Slopes> restated =
        own -> {
          double[] slope = Vectors.of(columns.length, k -> own[k] / scales[k].spread());
          double[] ofColumns = new double[low.length];
          Vectors.scatter(slope, columns, ofColumns);
          return new Slopes(
              Vectors.dot(
                  slope,
                  Vectors.of(
                      columns.length,
                      k ->
                          Vectors.clamp(0, scales[k].low(), scales[k].high())
                              - scales[k].centre())),
              ofColumns);
        };
    return new Remainder(
        low,
        high,
        restated.apply(
            Vectors.combination(Vectors.filled(fitted.size(), 1.0 / fitted.size()), fitted)),
        fitted.stream().map(restated).toList(),
        folds.foldOfId());
  }

  /** With the ids of training rows, no row's own target reaches its sum. */
  double[] sums(Design design, int[] rows, int @Nullable [] ids) {
    double[] sums = new double[rows.length];
    double[] atZero = Vectors.of(low.length, j -> Vectors.clamp(0, low[j], high[j]));
    for (int i = 0; i < rows.length && low.length > 0; i++) {
      int fold = ids == null || ids[i] >= foldOfId.length ? -1 : foldOfId[ids[i]];
      Slopes own = fold < 0 ? slopes : byFold.get(fold);
      double sum = own.base;
      for (int entry = design.start(rows[i]), end = design.start(rows[i] + 1);
          entry < end;
          entry++) {
        int j = design.column(entry);
        sum += own.ofColumns[j] * (Vectors.clamp(design.value(entry), low[j], high[j]) - atZero[j]);
      }
      sums[i] = sum;
    }
    return sums;
  }
}
