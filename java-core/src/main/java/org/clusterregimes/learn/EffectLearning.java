package org.clusterregimes.learn;

import org.clusterregimes.data.Vectors;

/**
 * How to learn the conditional effect E[Y(1) - Y(0) | V]: by regressing D on V.
 *
 * @param seesAllCovariates whether V holds all that the propensity depends on. Weighting rows by
 *     e(1 - e) then leaves the target unchanged, and quietens the rows where D is noisiest.
 */
public record EffectLearning(Regression regression, boolean seesAllCovariates) {
  /** The effect model of the training people, given their nuisance predictions. */
  public Model fit(Training training, Predictions predictions) {
    int[] people = training.people();
    double[] effects =
        Vectors.of(people.length, i -> predictions.pseudoEffect(training.cohort(), people[i]));
    Sample sample = training.sample(regression.design(), people, people, effects, Family.GAUSSIAN);
    if (seesAllCovariates && regression.learner().isFlexible()) {
      for (int i = 0; i < people.length; i++) {
        double propensity = Vectors.clamp(predictions.propensity()[people[i]], 0.01, 0.99);
        sample.weight()[i] *= propensity * (1 - propensity);
      }
    }
    return regression.learner().fit(sample, training.seed().child("effect"));
  }

  /** The estimated effects of these people, with any trouble recorded. */
  public double[] predict(Model model, int[] people, Incidents incidents) {
    incidents.inspect(Role.EFFECT, model, regression.design(), people, people);
    return model.predict(regression.design(), people);
  }
}
