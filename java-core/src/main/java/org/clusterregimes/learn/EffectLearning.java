package org.clusterregimes.learn;

import org.clusterregimes.learn.crossfit.EffectModels;
import org.clusterregimes.score.Scores;

/**
 * How to learn the conditional effect E[Y(1) - Y(0) | V]: by regressing D on V.
 *
 * @param seesAllCovariates whether V holds all that the propensity depends on. Weighting rows by
 *     e(1 - e) then leaves the target unchanged, and quietens the rows where D is noisiest.
 */
public record EffectLearning(Regression regression, boolean seesAllCovariates) {
  /** The effect model of the training people, given their nuisance predictions. */
  public Model fit(Training training, Predictions predictions) {
    Scores scores = predictions.scores(training.cohort());
    return models().fit(training, row -> scores.effect(1, row), scores);
  }

  /** The estimated effects of these people, with any trouble recorded. */
  public double[] predict(Model model, int[] people, Incidents incidents) {
    return models().predict(model, people, incidents.log());
  }

  EffectModels models() {
    return new EffectModels(this, row -> true, false);
  }
}
