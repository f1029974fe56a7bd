package org.clusterregimes.learn.crossfit;

import java.util.ArrayList;
import java.util.Arrays;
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
    List<Model> models = new ArrayList<>();
    for (Regression regression : byArm) {
      int arm = models.size();
      int first = regression.pooled() ? byArm.indexOf(regression) : arm;
      models.add(
          first < arm
              ? models.get(first)
              : fitArm(arm, training, earlier == null ? null : earlier.get(arm)));
    }
    return models;
  }

  private Model fitArm(int arm, Training training, @Nullable Model earlier) {
    Regression regression = byArm.get(arm);
    if (regression.learner() instanceof Supplied supplied) {
      return supplied.table();
    }
    Cohort cohort = training.cohort();
    int[] everyone = training.people();
    int[] treatment = cohort.treatment();
    int[] people = everyone;
    int[] rows = new int[everyone.length];
    if (regression.pooled()) {
      Arrays.setAll(rows, i -> everyone[i] + treatment[everyone[i]] * cohort.size());
    } else {
      people =
          Vectors.pick(everyone, Vectors.where(rows.length, i -> treatment[everyone[i]] == arm));
      rows = people;
    }
    Sample sample =
        Samples.of(
            training,
            people,
            regression.design(),
            rows,
            Vectors.pick(cohort.outcome(), people),
            cohort.binary() ? Family.BINOMIAL : Family.GAUSSIAN);
    return Nuisance.fitOne(
        regression.learner(), sample, training.seed(), arm == 0 ? "untreated" : "treated", earlier);
  }

  @Override
  public void predict(List<Model> models, int[] people, Predictor predictor, Scores into) {
    for (int arm = 0; arm < byArm.size(); arm++) {
      Regression regression = byArm.get(arm);
      double[] means =
          predictor.predict(
              models.get(arm), regression.design(), ArmRows.of(regression, people, arm));
      Vectors.scatter(means, people, into.means()[arm]);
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
