package org.clusterregimes.learn.crossfit;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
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
    if (regression.learner() instanceof Supplied supplied) {
      return List.of(supplied.table());
    }
    int[] people = training.people();
    double[] target = Vectors.of(people.length, i -> training.cohort().treatment()[people[i]]);
    Sample sample =
        Samples.of(training, people, regression.design(), people, target, Family.BINOMIAL);
    return List.of(
        Nuisance.fitOne(
            regression.learner(),
            sample,
            training.seed(),
            "at all",
            earlier == null ? null : earlier.get(0)));
  }

  @Override
  public void predict(List<Model> models, Predictor predictor, Scores into) {
    int[] people = predictor.people();
    Vectors.scatter(
        predictor.predict(models.get(0), regression.design(), people),
        people,
        into.propensities()[0]);
  }

  @Override
  public Nuisance forTrainingPredictions() {
    return new Propensity(Nuisance.withoutEcho(regression));
  }
}
