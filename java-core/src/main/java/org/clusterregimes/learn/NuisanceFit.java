package org.clusterregimes.learn;

import java.util.Set;
import org.clusterregimes.learn.crossfit.NuisanceModels;
import org.clusterregimes.learn.crossfit.Scorer;
import org.jspecify.annotations.Nullable;

/** The outcome and propensity models fitted to one set of people. */
public final class NuisanceFit {
  private final NuisanceModels models;

  /**
   * Fits the models for the given roles.
   *
   * @param earlier the fit that a bootstrap replicate starts from
   */
  public NuisanceFit(
      Nuisances nuisances, Training training, Set<Role> roles, @Nullable NuisanceFit earlier) {
    this(
        NuisanceModels.fit(
            Scorer.of(training.cohort(), nuisances),
            training,
            roles,
            earlier == null ? null : earlier.models));
  }

  NuisanceFit(NuisanceModels models) {
    this.models = models;
  }

  NuisanceModels models() {
    return models;
  }

  /** Writes the predictions for these people, and records any trouble with them. */
  public void predict(int[] people, Predictions into, Incidents incidents) {
    models.predict(people, into.scores(models.scorer().cohort()), incidents.log());
  }

  /** Writes predictions for people from the training set that do not echo their own outcomes. */
  public void predictTraining(int[] people, Predictions into) {
    models.predictTraining(people, into.scores(models.scorer().cohort()));
  }

  /** An arm's means for people in another design with the outcome model's columns. */
  public double[] predictOutcome(Regression other, int arm, int[] people, Incidents incidents) {
    return models.predictOutcome(other, arm, people, incidents.log());
  }

  /** The columns that the outcome models or the propensity model dropped. */
  public int[] aliasedColumns(Role role) {
    return models.aliasedColumns(role == Role.OUTCOME ? role : Role.PROPENSITY);
  }
}
