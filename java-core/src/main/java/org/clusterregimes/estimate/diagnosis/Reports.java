package org.clusterregimes.estimate.diagnosis;

import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.LearnedRule;
import org.clusterregimes.estimate.OptimalCurve;
import org.clusterregimes.estimate.Report;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.estimate.variance.Strata;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.regime.Allocation;
import org.jspecify.annotations.Nullable;

/** Gathers what accompanies the estimates. */
public final class Reports {
  private Reports() {}

  public static Report of(
      Analysis analysis,
      HeldOut fit,
      TreatmentChances chances,
      Strata strata,
      @Nullable LearnedRule rule) {
    Cohort cohort = analysis.cohort();
    double[] threshold = chances.each(Allocation::threshold);
    OptimalCurve optimal = analysis.optimal();
    boolean mayTie = false;
    if (optimal != null && rule != null) {
      Allocation deployed = optimal.ranking(rule.effects()).among(cohort.weight());
      for (int s = 0; s < optimal.supplies().size(); s++) {
        double benefit = deployed.threshold(optimal.supplies().get(s));
        threshold[s] = optimal.maximize() ? benefit : -benefit;
      }
      mayTie = fit.effects().length > 0 && TiedEffects.arePlausible(cohort, fit, rule, optimal);
    }
    return new Report(
        threshold,
        chances.each((allocation, supply) -> allocation.isNearKink(supply) ? 1 : 0),
        PositivitySums.of(cohort, fit.scores(), chances, strata),
        (int) IntStream.range(0, cohort.size()).filter(fit.scores()::isTrimmed).count(),
        CrossFit.of(fit),
        rule,
        mayTie);
  }

  /** A model of the effect, with its predictions for the cohort. */
  public static LearnedRule rule(Model model, OptimalCurve optimal) {
    Design design = optimal.learning().regression().design();
    return new LearnedRule(model, model.predict(design, Vectors.range(design.rows())));
  }
}
