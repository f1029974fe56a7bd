package org.clusterregimes.estimate;

import org.clusterregimes.estimate.variance.RiskLimits;
import org.clusterregimes.run.Seed;

/**
 * The least capacity on a grid whose value reaches a target. Each field is a position in the grid,
 * or -1 if no capacity qualifies.
 *
 * <p>The lower limit errs only if the true answer's own interval falls short, so pointwise limits
 * suffice. The upper limit errs if any smaller capacity looks surely enough, so it uses the band.
 */
public record LeastCapacity(int estimate, int low, int high) {
  /** The curve's estimates must be in increasing order of capacity. */
  public static LeastCapacity of(
      Inference curve, double target, boolean maximize, double level, Seed seed) {
    return new RiskLimits(curve, new double[0]).leastCapacity(target, maximize, level, seed);
  }
}
