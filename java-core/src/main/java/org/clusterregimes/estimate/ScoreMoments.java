package org.clusterregimes.estimate;

/**
 * Sums over independent units, from which the scores' means and covariance follow. A unit has
 * weight W and, for each score, the deviation z = the sum over its rows of w (S - centre).
 *
 * @param centre any value near each score's mean, which keeps the sums well conditioned
 * @param sum the sum of z
 * @param withWeight the sum of z W
 * @param cross the sum of z z', row after row
 * @param weight the sum of W
 * @param weightSquares the sum of W squared
 */
public record ScoreMoments(
    double[] centre,
    double[] sum,
    double[] withWeight,
    double[] cross,
    double weight,
    double weightSquares,
    int units) {}
