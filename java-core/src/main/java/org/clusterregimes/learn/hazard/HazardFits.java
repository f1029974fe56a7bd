package org.clusterregimes.learn.hazard;

import org.clusterregimes.learn.Cells;
import org.clusterregimes.learn.ExternalLearner;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.regression.ArmRows;
import org.clusterregimes.learn.regression.Samples;
import org.jspecify.annotations.Nullable;

/**
 * How a learner models a hazard: {@link Glm} by Cox's model, {@link Cells} by Kaplan-Meier's
 * curves, and any other as a {@link LearnedHazard}.
 *
 * @param withoutEcho whether people's own training predictions feed a second regression
 */
record HazardFits(FollowUp followUp, boolean ofCensoring, boolean withoutEcho) {
  /** A flexible learner takes all the competing causes as one. */
  private static final int OWN_AND_OTHERS = 2;

  HazardModel fit(
      Regression regression, Training training, int arm, @Nullable HazardModel earlier) {
    int[] people = ArmRows.trainingPeople(regression, training, arm);
    int[] rows = ArmRows.asObserved(regression, training.cohort(), people);
    Horizon horizon =
        ofCensoring
            ? new Horizon(followUp.horizon().time(), Horizon.Measure.SURVIVAL)
            : followUp.horizon();
    Learner learner = regression.learner();
    String purpose = ArmRows.name(arm);
    Samples.requireSome(people.length > 0 || earlier != null, purpose);
    if (learner instanceof Cells || people.length == 0) {
      return CellCurves.fit(
          regression.design(),
          rows,
          people,
          some -> exits(some, training, horizon.time(), OWN_AND_OTHERS),
          horizon,
          earlier);
    }
    Sample sample =
        Samples.of(training, people, regression.design(), rows, new double[0], Family.GAUSSIAN);
    if (learner instanceof Glm) {
      // As coxph() does, it learns from the events after the horizon too.
      Exits exits = exits(people, training, Double.POSITIVE_INFINITY, Integer.MAX_VALUE);
      return CoxModel.fit(sample, exits, horizon, ofCensoring, earlier);
    }
    return LearnedHazard.fit(
        sample,
        exits(people, training, horizon.time(), OWN_AND_OTHERS),
        horizon,
        withoutEcho ? learner.forTrainingPredictions() : learner,
        learner instanceof ExternalLearner,
        training.seed().child(purpose).child(ofCensoring ? "censoring" : "events"));
  }

  private Exits exits(int[] people, Training training, double until, int lastCause) {
    return ofCensoring
        ? Exits.ofCensoring(followUp, people, training.weights())
        : Exits.ofEvents(followUp, people, training.weights(), until, lastCause);
  }
}
