package org.clusterregimes.estimate;

import org.clusterregimes.regime.Supply;
import org.jspecify.annotations.Nullable;

/**
 * What an estimate is of.
 *
 * @param regime {@link #OPTIMAL}, or "given 1", "given 2" and so on for a study's given curves
 * @param supply the curve's own instance, or null for the practice that was observed
 * @param group whose mean outcome it is
 */
public record Key(String regime, @Nullable Supply supply, String group) {
  /** The regime that is learned. */
  public static final String OPTIMAL = "optimal";

  /** The group that is the whole population. */
  public static final String EVERYONE = "everyone";

  /** The mean outcome as it was. */
  public static final Key OBSERVED = new Key("observed", null, EVERYONE);
}
