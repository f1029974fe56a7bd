package org.clusterregimes.learn;

import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;

/** A numeric feature in standard deviations from its mean, capped so that outliers cannot rule. */
record Standardised(int feature, double centre, double scale) {
  private static final double CAP = 3;

  static Standardised of(int feature, double[] values) {
    return new Standardised(feature, StatUtils.mean(values), Math.sqrt(StatUtils.variance(values)));
  }

  double apply(double value) {
    return Vectors.clamp((value - centre) / scale, -CAP, CAP);
  }

  void write(ModelFormat.Writer out) {
    out.number(feature).number(centre).number(scale);
  }

  static Standardised read(ModelFormat.Reader in) {
    return new Standardised(in.integer(), in.number(), in.number());
  }
}
