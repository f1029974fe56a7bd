package org.clusterregimes.estimate;

/**
 * Where each supply of each curve sends people, and how well the data support that.
 *
 * @param treated the expected share treated
 * @param unsupported the share of people sent to a treatment that people like them almost never got
 * @param effectiveSize Kish's effective sample size under the regime's inverse-probability weights
 * @param overlap for each arm, the share of its people in equal bins of the propensity
 */
public record Positivity(
    double[] treated, double[] unsupported, double[] effectiveSize, double[][] overlap) {
  /** "Almost never" is a chance below this. */
  public static final double RARE = 0.025;
}
