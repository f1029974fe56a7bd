package org.clusterregimes.learn;

import org.clusterregimes.learn.crossfit.EffectModels;

/**
 * How to learn the conditional effect E[Y(1) - Y(0) | V]: by regressing D on V.
 *
 * @param seesAllCovariates whether V holds all that the propensity depends on. Weighting rows by
 *     e(1 - e) then leaves the target unchanged, and quietens the rows where D is noisiest.
 */
public record EffectLearning(Regression regression, boolean seesAllCovariates) {
  /** The effect model of the training people, given their nuisance predictions. */
  public Model fit(Training training, Predictions predictions) {
    return EffectModels.fit(this, training, predictions.scores(training.cohort()));
  }

  /** The estimated effects of these people, with any trouble recorded. */
  public double[] predict(Model model, int[] people, Incidents incidents) {
    return EffectModels.predict(this, model, people, incidents.log());
  }
}
