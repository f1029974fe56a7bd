package org.clusterregimes.learn.linear;

/**
 * The logistic function of a whole array, in loops short enough for vector instructions, which
 * Math.exp does not get. It sums a series for exp(-x / 1024), and squares that ten times. The
 * relative error is under 1e-11, and a predictor counts as at most 50 in size.
 */
final class Logistic {
  private static final double LARGEST = 50;
  private static final double SHRINK = -1.0 / 1024;

  private Logistic() {}

  /** Turns predictors into chances, in place. */
  static void apply(double[] values) {
    shrink(values);
    series(values);
    square(values);
  }

  private static void shrink(double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = SHRINK * Math.max(-LARGEST, Math.min(LARGEST, values[i]));
    }
  }

  private static void series(double[] values) {
    for (int i = 0; i < values.length; i++) {
      double x = values[i];
      double tail = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040)));
      values[i] = 1 + x * (1 + x * (0.5 + x * (1.0 / 6 + x * tail)));
    }
  }

  private static void square(double[] values) {
    for (int i = 0; i < values.length; i++) {
      double x = values[i] * values[i];
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      x *= x;
      values[i] = 1 / (1 + x * x);
    }
  }
}
