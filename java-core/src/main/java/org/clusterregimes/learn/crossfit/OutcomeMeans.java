package org.clusterregimes.learn.crossfit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.linear.Refitter;
import org.clusterregimes.learn.regression.ArmRows;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.learn.regression.Supplied;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/** The mean of a binary or continuous outcome in each arm: m_a. */
record OutcomeMeans(List<Regression> byArm) implements Nuisance {
  @Override
  public Regression regression(int arm) {
    return byArm.get(arm);
  }

  @Override
  public List<Model> fit(Training training, @Nullable List<Model> earlier) {
    return ArmRows.fitEach(
        byArm, arm -> fitArm(arm, training, earlier == null ? null : earlier.get(arm)));
  }

  private Model fitArm(int arm, Training training, @Nullable Model earlier) {
    Regression regression = byArm.get(arm);
    if (regression.learner() instanceof Supplied supplied) {
      return supplied.table();
    }
    return Nuisance.fitOne(
        regression.learner(), () -> sample(arm, training), training, ArmRows.name(arm), earlier);
  }

  private Sample sample(int arm, Training training) {
    Regression regression = byArm.get(arm);
    Cohort cohort = training.cohort();
    int[] people = ArmRows.trainingPeople(regression, training, arm);
    return Samples.of(
        training,
        people,
        regression.design(),
        ArmRows.asObserved(regression, cohort, people),
        Vectors.pick(cohort.outcome(), people),
        cohort.binary() ? Family.BINOMIAL : Family.GAUSSIAN);
  }

  @Override
  public List<Model> forReplicates(Training training, List<Model> fitted) {
    return ArmRows.fitEach(
        byArm,
        arm ->
            Refitter.of(
                fitted.get(arm),
                () -> sample(arm, training),
                ArmRows.trainingPeople(byArm.get(arm), training, arm),
                training.people().length == training.cohort().size()));
  }

  @Override
  public double[] supplied(int arm) {
    return Supplied.predictionsOf(byArm.get(arm).learner());
  }

  @Override
  public void predict(List<Model> models, Predictor predictor, Scores into) {
    int[] people = predictor.people();
    for (int arm = 0; arm < byArm.size(); arm++) {
      Regression regression = byArm.get(arm);
      predictor.fill(
          models.get(arm),
          regression.design(),
          ArmRows.of(regression, people, arm, into.rows()),
          into.means()[arm]);
    }
  }

  @Override
  public Nuisance forTrainingPredictions() {
    // Arms that share a regression must go on sharing it.
    Map<Regression, Regression> made = new HashMap<>();
    return new OutcomeMeans(
        byArm.stream().map(own -> made.computeIfAbsent(own, Nuisance::withoutEcho)).toList());
  }
}
