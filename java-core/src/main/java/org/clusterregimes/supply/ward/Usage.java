package org.clusterregimes.supply.ward;

import org.clusterregimes.regime.Supply;

/**
 * How a ward is used.
 *
 * @param occupancy the mean number of beds taken
 * @param turnedAway among those whom the regime would admit to an empty ward, the share who get no
 *     bed
 * @param error the Monte Carlo standard error of the value, or NaN if it has a formula
 * @param timeline as for {@link Run}
 * @param cutOffs as for {@link Unit.Rule#cutOffs}
 */
public record Usage(
    double occupancy, double turnedAway, double error, double[] timeline, double[] cutOffs) {
  /** An allocation that has one. */
  public interface Source {
    Usage usage(Supply beds);

    /** Its error alone. */
    double error(Supply beds);
  }
}
