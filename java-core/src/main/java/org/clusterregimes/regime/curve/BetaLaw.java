package org.clusterregimes.regime.curve;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.special.Beta;

/** The Beta(a, b) law of an order statistic of rank quantiles, for whole a and b. */
public final class BetaLaw {
  /** The mass that is ignored in each tail. */
  private static final double TAIL = 1e-16;

  private final int alpha;
  private final int beta;

  public BetaLaw(int alpha, int beta) {
    this.alpha = alpha;
    this.beta = beta;
  }

  /** The density, strictly between 0 and 1. */
  public DoubleUnaryOperator density() {
    double logNormaliser = Beta.logBeta(alpha, beta);
    return x -> Math.exp(logKernel(x) - logNormaliser);
  }

  private double logKernel(double x) {
    return (alpha - 1) * Math.log(x) + (beta - 1) * Math.log1p(-x);
  }

  /**
   * The Taylor series in s of the density f at centre + reach s, as a multiple of the density at
   * the mean. Its terms follow from x (1 - x) f' = (a - 1 - (a + b - 2) x) f.
   */
  double[] densityAround(double centre, double reach, int terms) {
    double degree = alpha + beta - 2.0;
    double[] series = new double[terms];
    series[0] = Math.exp(logKernel(centre) - logKernel(alpha / (degree + 2)));
    for (int j = 0; j + 1 < terms; j++) {
      double fromLast = (alpha - 1 - degree * centre - j * (1 - 2 * centre)) * series[j];
      double fromEarlier = j == 0 ? 0 : reach * (j - 1 - degree) * series[j - 1];
      series[j + 1] = reach * (fromLast + fromEarlier) / ((j + 1) * centre * (1 - centre));
    }
    return series;
  }

  double standardDeviation() {
    double total = (double) alpha + beta;
    return Math.sqrt(alpha / total * (beta / total) / (total + 1));
  }

  /** A point with negligible mass below it. */
  public double lowest() {
    return lowerTailEnd(alpha, beta);
  }

  /** A point with negligible mass above it. */
  public double highest() {
    return 1 - lowerTailEnd(beta, alpha);
  }

  /**
   * The mass below x is the chance of at least a successes in a + b - 1 trials, which Chernoff's
   * bound caps.
   */
  private static double lowerTailEnd(int a, int b) {
    double trials = a + b - 1.0;
    double low = 0;
    double high = a / trials;
    for (int halving = 0; halving < 30; halving++) {
      double middle = (low + high) / 2;
      double failures = b == 1 ? 0 : (b - 1) * Math.log(trials * (1 - middle) / (b - 1));
      if (a * Math.log(trials * middle / a) + failures < Math.log(TAIL)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
