package org.clusterregimes.learn;

import org.clusterregimes.data.InputException;
import org.clusterregimes.learn.crossfit.Nuisance;

/**
 * How to estimate m0, m1 and e. Give the same pooled regression for both arms to fit it once.
 *
 * @param trim propensities are bounded to [trim, 1 - trim]
 */
public record Nuisances(
    Regression untreated, Regression treated, Regression propensity, double trim) {
  public Nuisances {
    InputException.require(trim >= 0 && trim < 0.5, "trim must be at least 0 and below 0.5.");
  }

  public Regression outcome(int arm) {
    return arm == 0 ? untreated : treated;
  }

  /** For when people's own training predictions feed a second regression. */
  public Nuisances forTrainingPredictions() {
    Regression first = Nuisance.withoutEcho(untreated);
    Regression second = untreated.equals(treated) ? first : Nuisance.withoutEcho(treated);
    return new Nuisances(first, second, Nuisance.withoutEcho(propensity), trim);
  }
}
