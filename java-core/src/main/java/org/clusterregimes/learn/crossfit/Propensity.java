package org.clusterregimes.learn.crossfit;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.linear.Refitter;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.learn.regression.Supplied;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/** The chance of one treatment: e. */
record Propensity(Regression regression) implements Nuisance {
  @Override
  public Regression regression(int arm) {
    return regression;
  }

  @Override
  public List<Model> fit(Training training, @Nullable List<Model> earlier) {
    return List.of(fit(regression, training, 1, "at all", earlier == null ? null : earlier.get(0)));
  }

  @Override
  public List<Model> forReplicates(Training training, List<Model> fitted) {
    int[] people = training.people();
    return List.of(
        Refitter.of(
            fitted.get(0),
            () -> sample(regression, training, 1),
            people,
            people.length == training.cohort().size()));
  }

  /** One arm's chance, against all the others. */
  static Model fit(
      Regression regression, Training training, int arm, String purpose, @Nullable Model earlier) {
    return regression.learner() instanceof Supplied supplied
        ? supplied.table()
        : Nuisance.fitOne(
            regression.learner(),
            () -> sample(regression, training, arm),
            training,
            purpose,
            earlier);
  }

  static Sample sample(Regression regression, Training training, int arm) {
    int[] people = training.people();
    double[] target =
        Vectors.of(people.length, i -> training.cohort().treatment()[people[i]] == arm ? 1 : 0);
    return Samples.of(training, people, regression.design(), people, target, Family.BINOMIAL);
  }

  @Override
  public double[] supplied(int arm) {
    return Supplied.predictionsOf(regression.learner());
  }

  @Override
  public void predict(List<Model> models, Predictor predictor, Scores into) {
    predictor.fill(models.get(0), regression.design(), predictor.people(), into.propensities()[0]);
  }

  @Override
  public Nuisance forTrainingPredictions() {
    return new Propensity(Nuisance.withoutEcho(regression));
  }
}
