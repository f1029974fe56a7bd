package org.clusterregimes.learn.classes;

import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Samples;

/**
 * What a tree is judged by: the sum over its classes of their weight times a convex function of
 * their mean. For squared error that is the square. A rule at a known capacity needs only to part
 * those above its threshold from those below, so the function then bends mostly there.
 *
 * @param target each row's, less the mean
 * @param noise the variance against which a split is priced
 * @param thresholds on the same scale; none for squared error
 * @param spread of the fitted effect
 */
record Criterion(double[] target, double noise, double[] thresholds, double spread) {

  /**
   * The share of a row's target that is its own. Splits are priced as if that share of the noise
   * were left.
   */
  private static final double OWN = 0.4;

  /** The bend's width, in standard deviations of the fitted effect. */
  private static final double WIDTH = 0.2;

  /**
   * So much of the squared error stays, so that a clear difference far from the threshold still
   * shows.
   */
  private static final double SQUARED = 0.1;

  static Criterion squaredError(Sample sample) {
    double mean = Samples.meanTarget(sample);
    double[] raw = Vectors.of(sample.size(), i -> sample.target()[i] - mean);
    double[] weight = Samples.relativeWeight(sample);
    double noise = StatUtils.mean(Vectors.of(raw.length, i -> Math.pow(weight[i] * raw[i], 2)));
    // The last terms keep rounding error from passing for a difference.
    return new Criterion(raw, noise + 1e-20 * mean * mean + Double.MIN_NORMAL, new double[0], 0);
  }

  /**
   * This squared error, made over for some capacities. Each row's noisy effect is moved towards a
   * flexible fit's, which places the cut-offs more steadily.
   *
   * @param smooth that fit, less the mean
   * @param quantiles of the effect, at which the capacities run out
   */
  Criterion focused(double[] smooth, double[] quantiles) {
    double[] sorted = Vectors.sorted(smooth);
    return new Criterion(
        Vectors.of(smooth.length, i -> OWN * target[i] + (1 - OWN) * smooth[i]),
        OWN * noise,
        Vectors.of(quantiles.length, k -> sorted[(int) (quantiles[k] * (sorted.length - 1))]),
        Math.sqrt(StatUtils.populationVariance(smooth)));
  }

  /** For a class with this weighted sum of the target, and this weight, in units of the noise. */
  double of(double sum, double weight) {
    double mean = sum / weight;
    if (thresholds.length == 0) {
      return sum * mean / noise;
    }
    double width = WIDTH * spread;
    double bends = 0;
    for (double threshold : thresholds) {
      bends += Math.sqrt(width * width + (mean - threshold) * (mean - threshold));
    }
    return (SQUARED * sum * mean + weight * 2 * spread * bends / thresholds.length) / noise;
  }
}
