package org.clusterregimes.score;

import java.util.List;
import java.util.function.Function;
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
