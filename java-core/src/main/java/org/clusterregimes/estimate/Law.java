package org.clusterregimes.estimate;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Kinds;

/**
 * A known law: kinds of people, with each kind's share and mean outcomes.
 *
 * @param untreated m0
 * @param treated m1
 */
public record Law(double[] share, double[] untreated, double[] treated) {
  /** The true value for each supply of each curve. */
  public double[] values(List<Curve> curves) {
    return Served.mixed(Served.all(curves, share), share, untreated, treated);
  }

  /** The expected share treated. */
  public double[] treatedShares(List<Curve> curves) {
    return Served.means(Served.all(curves, share), Vectors.filled(share.length, 1));
  }

  /** The score at which the units run out, or NaN. */
  public double[] thresholds(List<Curve> curves) {
    return Served.each(Served.all(curves, share), Allocation::threshold);
  }

  /** The Monte Carlo standard error of each value. */
  public double[] monteCarloErrors(List<Curve> curves) {
    return Curve.monteCarloErrors(curves, this::values);
  }

  /** The mean outcome of each kind, in each arm. */
  double[][] meansOf(Kinds kinds) {
    return new double[][] {kinds.means(share, untreated), kinds.means(share, treated)};
  }
}
