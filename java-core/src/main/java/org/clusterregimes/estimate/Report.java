package org.clusterregimes.estimate;

import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.regime.Allocation;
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
    boolean effectsMayTie) {

  static Report of(
      Study study, CrossFit fit, List<Served> served, Strata strata, @Nullable LearnedRule rule) {
    Cohort cohort = study.cohort();
    double[] threshold = Served.each(served, Allocation::threshold);
    OptimalCurve optimal = study.optimal();
    boolean mayTie = false;
    if (optimal != null && rule != null) {
      Allocation deployed = optimal.ranking(rule.effects()).among(cohort.weight());
      double[] benefit = optimal.supplies().stream().mapToDouble(deployed::threshold).toArray();
      System.arraycopy(optimal.benefit(benefit), 0, threshold, 0, benefit.length);
      mayTie = fit.effects().length > 0 && TiedEffects.arePlausible(cohort, fit, rule, optimal);
    }
    return new Report(
        threshold,
        Served.each(served, (allocation, supply) -> allocation.isNearKink(supply) ? 1.0 : 0.0),
        Positivity.of(cohort, fit.predictions(), served, strata),
        (int) IntStream.range(0, cohort.size()).filter(fit.predictions()::isTrimmed).count(),
        fit,
        rule,
        mayTie);
  }
}
