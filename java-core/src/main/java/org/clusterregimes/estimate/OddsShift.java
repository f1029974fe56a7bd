package org.clusterregimes.estimate;

import org.clusterregimes.run.Workers;

/** The common factor on some odds that gives their risks a wanted weighted sum. */
final class OddsShift {
  private static final double MAX_LOG_RATIO = 50;

  private OddsShift() {}

  static double risk(double odds, double ratio) {
    return odds * ratio / (1 + odds * ratio);
  }

  /** Newton's method on the log of the factor, kept inside a shrinking bracket. */
  static double ratio(double[] odds, double[] weight, double wanted) {
    double low = -MAX_LOG_RATIO;
    double high = MAX_LOG_RATIO;
    double shift = 0;
    for (int step = 0; step < 200; step++) {
      Workers.checkCancelled();
      double ratio = Math.exp(shift);
      double gap = wanted;
      double slope = 0;
      for (int i = 0; i < odds.length; i++) {
        double risk = risk(odds[i], ratio);
        gap -= weight[i] * risk;
        slope += weight[i] * risk * (1 - risk);
      }
      if (gap == 0 || high - low < 1e-12) {
        break;
      }
      low = gap > 0 ? shift : low;
      high = gap > 0 ? high : shift;
      double next = shift + gap / slope;
      if (Math.abs(next - shift) < 1e-6) {
        return Math.exp(next);
      }
      shift = next > low && next < high ? next : (low + high) / 2;
    }
    return Math.exp(shift);
  }
}
