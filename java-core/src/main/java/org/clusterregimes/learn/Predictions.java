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
    double raw = propensity[person];
    double bounded = raw < trim ? trim : raw > 1 - trim ? 1 - trim : raw;
    // Arithmetic, not a branch: the arm is as unpredictable as a coin.
    double chance = arm * bounded + (1 - arm) * (1 - bounded);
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

  /** The residual in a person's own arm, over the chance of that arm. */
  private double correction(Cohort cohort, int person) {
    int arm = cohort.treatment()[person];
    return (cohort.outcome()[person] - arm * treated[person] - (1 - arm) * untreated[person])
        / chanceOf(arm, person);
  }

  /** The doubly robust pseudo-outcome of an arm: phi0 or phi1. */
  public double pseudoOutcome(Cohort cohort, int arm, int person) {
    return outcome(arm)[person]
        + (1 ^ arm ^ cohort.treatment()[person]) * correction(cohort, person);
  }

  /** D = phi1 - phi0. */
  public double pseudoEffect(Cohort cohort, int person) {
    return treated[person]
        - untreated[person]
        + (2 * cohort.treatment()[person] - 1) * correction(cohort, person);
  }
}
