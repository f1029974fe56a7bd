package org.clusterregimes.regime.curve;

import org.apache.commons.math3.special.Beta;

/** The Beta(a, b) law of an order statistic of rank quantiles, for whole a and b. */
public final class BetaLaw {
  /** The mass that is ignored in each tail. */
  private static final double TAIL = 1e-16;

  private final int alpha;
  private final int beta;
  private final double logNormaliser;

  public BetaLaw(int alpha, int beta) {
    this.alpha = alpha;
    this.beta = beta;
    logNormaliser = Beta.logBeta(alpha, beta);
  }

  /** The density, strictly between 0 and 1. */
  public double density(double x) {
    return Math.exp((alpha - 1) * Math.log(x) + (beta - 1) * Math.log1p(-x) - logNormaliser);
  }

  /**
   * The Taylor series in s of the density f at centre + reach s. Its terms follow from x (1 - x) f'
   * = (a - 1 - (a + b - 2) x) f.
   */
  double[] densityAround(double centre, double reach, int terms) {
    double degree = alpha + beta - 2.0;
    double[] series = new double[terms];
    series[0] = density(centre);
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

  private static double lowerTailEnd(int a, int b) {
    double low = 0;
    double high = 1;
    for (int halving = 0; halving < 30; halving++) {
      double middle = (low + high) / 2;
      if (Beta.regularizedBeta(middle, a, b) < TAIL) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
