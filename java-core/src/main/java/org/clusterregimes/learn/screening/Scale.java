package org.clusterregimes.learn.screening;

import org.clusterregimes.data.Vectors;

/** Puts a column in standard deviations, after pulling in its outliers. */
record Scale(double low, double high, double centre, double spread) {
  private static final double FAR = 4;

  /** Takes weights that have a mean of 1. */
  static Scale of(double[] values, double[] weight) {
    Scale plain = within(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, values, weight);
    return within(
        plain.centre - FAR * plain.spread, plain.centre + FAR * plain.spread, values, weight);
  }

  private static Scale within(double low, double high, double[] values, double[] weight) {
    double origin = Vectors.clamp(values[0], low, high);
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      double own = Vectors.clamp(values[i], low, high) - origin;
      sum += weight[i] * own;
      squares += weight[i] * own * own;
    }
    double mean = sum / values.length;
    double variance = squares / values.length - mean * mean;
    return new Scale(low, high, origin + mean, variance > 0 ? Math.sqrt(variance) : 1);
  }

  double[] apply(double[] values) {
    double[] scores = new double[values.length];
    double factor = 1 / spread;
    for (int i = 0; i < scores.length; i++) {
      scores[i] = (Vectors.clamp(values[i], low, high) - centre) * factor;
    }
    return scores;
  }
}
