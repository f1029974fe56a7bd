package org.clusterregimes.learn;

import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;

/**
 * Each person's nuisance predictions. Those that were not asked for stay neutral.
 *
 * @param untreated m0
 * @param treated m1
 * @param propensity e, before trimming
 */
public record Predictions(double[] untreated, double[] treated, double[] propensity, double trim) {
  /** Room for a cohort's predictions. */
  public static Predictions blank(int size, double trim) {
    return new Predictions(new double[size], new double[size], Vectors.filled(size, 0.5), trim);
  }

  public double[] outcome(int arm) {
    return arm == 0 ? untreated : treated;
  }

  /** The trimmed chance that a person gets an arm. Throws if it is zero. */
  public double chanceOf(int arm, int person) {
    double bounded = Math.min(Math.max(propensity[person], trim), 1 - trim);
    double chance = arm == 1 ? bounded : 1 - bounded;
    if (chance == 0) {
      throw new InputException(
          "A row has a propensity of exactly 0 or 1 that contradicts its own treatment, so its"
              + " weight is infinite. Set `trim` above 0.");
    }
    return chance;
  }

  public boolean isTrimmed(int person) {
    return propensity[person] < trim || propensity[person] > 1 - trim;
  }

  /** The doubly robust pseudo-outcome of an arm: phi0 or phi1. */
  public double pseudoOutcome(Cohort cohort, int arm, int person) {
    double mean = outcome(arm)[person];
    return cohort.treatment()[person] == arm
        ? mean + (cohort.outcome()[person] - mean) / chanceOf(arm, person)
        : mean;
  }

  /** D = phi1 - phi0. */
  public double pseudoEffect(Cohort cohort, int person) {
    return pseudoOutcome(cohort, 1, person) - pseudoOutcome(cohort, 0, person);
  }
}
