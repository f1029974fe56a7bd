package org.clusterregimes.learn.linear;

import java.util.Arrays;
import org.clusterregimes.data.Design;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.run.Workers;

/**
 * The logistic gradient under many sets of weights, in one pass over the design. Each set has a
 * lane of every array, and the inner loops run across lanes, which the JIT turns into vector
 * instructions. It does so only for short loop bodies. No lane's arithmetic depends on another's.
 * For one thread.
 */
final class Lanes {
  /**
   * exp(x) is a short series at x / 64, squared six times, since Math.exp takes one lane at a time.
   */
  private static final double SHRINK = 1.0 / 64;

  private final Sample sample;
  private final double[] odds;
  private final boolean[] watched;
  private final double[] weights;
  private final double[] weight;
  private final double[] work;
  private final double[] farthest;
  private final double[] spare;

  /**
   * Takes each row's odds in the full fit, and the weights by row and then lane.
   *
   * @param watched the rows whose predictors could move far
   */
  Lanes(Sample sample, double[] odds, boolean[] watched, double[] weights) {
    this.sample = sample;
    this.odds = odds;
    this.watched = watched;
    this.weights = weights;
    work = new double[weights.length / odds.length];
    weight = work.clone();
    farthest = work.clone();
    spare = work.clone();
  }

  /** The largest change in a watched row's predictor, at the last gradient. */
  double farthest(int lane) {
    return farthest[lane];
  }

  /** Takes the coefficients' changes from the full fit's. Both are by column and then lane. */
  double[][] gradient(double[][] change) {
    double[][] gradient = new double[change.length][work.length];
    Arrays.fill(farthest, 0);
    for (int i = 0; i < odds.length; i++) {
      if (i % 1024 == 0) {
        Workers.checkCancelled();
      }
      addRow(i, change, gradient);
    }
    return gradient;
  }

  private void addRow(int i, double[][] change, double[][] gradient) {
    Design design = sample.design();
    int first = design.start(sample.rows()[i]);
    int end = design.start(sample.rows()[i] + 1);
    Arrays.fill(work, 0);
    for (int entry = first; entry < end; entry += 4) {
      gather(
          work,
          value(entry, end),
          line(change, entry, end),
          value(entry + 1, end),
          line(change, entry + 1, end),
          value(entry + 2, end),
          line(change, entry + 2, end),
          value(entry + 3, end),
          line(change, entry + 3, end));
    }
    if (watched[i]) {
      watch(work, farthest);
    }
    series(work);
    square(work);
    System.arraycopy(weights, i * weight.length, weight, 0, weight.length);
    residuals(work, odds[i], sample.target()[i] - 1, weight);
    for (int entry = first; entry < end; entry += 2) {
      scatter(
          work,
          value(entry, end),
          line(gradient, entry, end),
          value(entry + 1, end),
          line(gradient, entry + 1, end));
    }
  }

  private double value(int entry, int end) {
    return entry < end ? sample.design().value(entry) : 0;
  }

  private double[] line(double[][] byColumn, int entry, int end) {
    return entry < end ? byColumn[sample.design().column(entry)] : spare;
  }

  private static void gather(
      double[] sum,
      double a,
      double[] first,
      double b,
      double[] second,
      double c,
      double[] third,
      double d,
      double[] fourth) {
    for (int lane = 0; lane < sum.length; lane++) {
      sum[lane] += a * first[lane] + b * second[lane] + (c * third[lane] + d * fourth[lane]);
    }
  }

  private static void watch(double[] changes, double[] farthest) {
    for (int lane = 0; lane < changes.length; lane++) {
      farthest[lane] = Math.max(farthest[lane], Math.abs(changes[lane]));
    }
  }

  private static void series(double[] values) {
    for (int lane = 0; lane < values.length; lane++) {
      double x = values[lane] * SHRINK;
      values[lane] = 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * (1.0 / 24 + x * (1.0 / 120)))));
    }
  }

  private static void square(double[] values) {
    for (int lane = 0; lane < values.length; lane++) {
      double x = values[lane] * values[lane];
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      values[lane] = x * x;
    }
  }

  private static void residuals(
      double[] ratios, double odds, double targetLessOne, double[] weight) {
    for (int lane = 0; lane < ratios.length; lane++) {
      ratios[lane] = weight[lane] * (targetLessOne + 1 / (1 + odds * ratios[lane]));
    }
  }

  private static void scatter(
      double[] residual, double a, double[] first, double b, double[] second) {
    for (int lane = 0; lane < residual.length; lane++) {
      first[lane] += a * residual[lane];
      second[lane] += b * residual[lane];
    }
  }
}
