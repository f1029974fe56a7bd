package org.clusterregimes.estimate;

import org.clusterregimes.learn.CrossFit;
import org.jspecify.annotations.Nullable;

/**
 * What accompanies the estimates. The arrays have one element for each supply of each curve.
 *
 * @param threshold the score at which the units run out, or NaN; an effect for a learned regime
 * @param nearKink 1 where the capacity may equal a cumulative share, so the value is irregular
 * @param trimmed the number of rows whose propensity was bounded
 * @param effectsMayTie whether the data leave room for tied or zero effects
 */
public record Report(
    double[] threshold,
    double[] nearKink,
    Positivity positivity,
    int trimmed,
    CrossFit fit,
    @Nullable LearnedRule rule,
    boolean effectsMayTie) {}
