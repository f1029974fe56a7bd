package org.clusterregimes.learn;

import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.score.Scores;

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
    return scores(new int[0], new double[0]).chance(arm, person);
  }

  public boolean isTrimmed(int person) {
    return scores(new int[0], new double[0]).isTrimmed(person);
  }

  /** The doubly robust pseudo-outcome of an arm: phi0 or phi1. */
  public double pseudoOutcome(Cohort cohort, int arm, int person) {
    return scores(cohort).of(arm, person);
  }

  /** D = phi1 - phi0. */
  public double pseudoEffect(Cohort cohort, int person) {
    return scores(cohort).effect(1, person);
  }

  static Predictions of(Scores scores) {
    return new Predictions(
        scores.means()[0], scores.means()[1], scores.propensities()[0], scores.trim());
  }

  /** A view of the same arrays. */
  Scores scores(Cohort cohort) {
    return scores(cohort.treatment(), cohort.outcome());
  }

  private Scores scores(int[] arm, double[] response) {
    return new Scores(
        arm,
        response,
        new double[][] {untreated, treated},
        new double[][] {propensity},
        trim,
        new double[Scores.TWO_ARMS]);
  }
}
