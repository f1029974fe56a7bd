package org.clusterregimes.learn.features;

import org.clusterregimes.data.Vectors;

/** A numeric feature in standard deviations from its mean, capped so that outliers cannot rule. */
public record Standardised(int feature, double centre, double scale) {
  private static final double CAP = 3;

  public static Standardised of(int feature, double[] values) {
    double mean = Vectors.sum(values) / values.length;
    double[] deviations = Vectors.of(values.length, i -> values[i] - mean);
    double spread = Math.sqrt(Vectors.dot(deviations, deviations) / values.length);
    return new Standardised(feature, mean, spread > 0 ? spread : 1);
  }

  public double apply(double value) {
    return Vectors.clamp((value - centre) / scale, -CAP, CAP);
  }

  public double[] apply(double[] values) {
    return Vectors.of(values.length, i -> apply(values[i]));
  }
}
