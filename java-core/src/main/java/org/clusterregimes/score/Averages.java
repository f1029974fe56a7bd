package org.clusterregimes.score;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;

/** Means over several fits of the same rows. */
public final class Averages {
  private Averages() {}

  /** Element by element. A mean of chances stays within 0 and 1, and equal elements stay equal. */
  public static <T> double[] of(List<T> fits, Function<T, double[]> values) {
    double[] sum = values.apply(fits.get(0));
    if (fits.size() == 1) {
      return sum;
    }
    double[] total = sum.clone();
    fits.stream().skip(1).forEach(fit -> Vectors.addScaled(total, 1, values.apply(fit)));
    return Vectors.of(total.length, i -> total[i] / fits.size());
  }

  /** Row by row, when asked. */
  public static IntToDoubleFunction ofColumns(List<IntToDoubleFunction> columns) {
    if (columns.size() == 1) {
      return columns.get(0);
    }
    return row -> {
      double sum = 0;
      for (IntToDoubleFunction column : columns) {
        sum += column.applyAsDouble(row);
      }
      return sum / columns.size();
    };
  }

  /** The standard error of each element's mean, which is NaN for one fit. */
  public static double[] errors(List<double[]> fits) {
    return Vectors.of(
        fits.get(0).length,
        j ->
            fits.size() == 1
                ? Double.NaN
                : Math.sqrt(
                    StatUtils.variance(Vectors.of(fits.size(), r -> fits.get(r)[j]))
                        / fits.size()));
  }
}
