package org.clusterregimes.learn.crossfit;

import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Cells;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.hazard.CensoredModel;
import org.clusterregimes.learn.hazard.Completion;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/** The mean of a censored outcome in each arm, and the response Y* that stands in for it. */
record CensoredOutcome(CensoredModel.Plan plan, int arms) implements Nuisance {
  /** Keeps a weight finite when nothing else bounds it. */
  private static final double LEAST_FLOOR = 1e-8;

  @Override
  public Regression regression(int arm) {
    return plan.events();
  }

  @Override
  public List<Model> fit(Training training, @Nullable List<Model> earlier) {
    return plan.fit(training, arms, earlier);
  }

  @Override
  public void predict(List<Model> models, Predictor predictor, Scores into) {
    new OutcomeMeans(Collections.nCopies(arms, plan.events())).predict(models, predictor, into);
    // The chance of being followed is bounded as that of a treatment is.
    double floor = Math.max(LEAST_FLOOR, Math.max(into.trim(), StatUtils.min(into.least())));
    int[] people = predictor.people();
    int[] ids = predictor.ids();
    for (int a = 0; a < arms; a++) {
      int arm = a;
      int[] positions = Vectors.where(people.length, i -> into.arm()[people[i]] == arm);
      int[] own = Vectors.pick(people, positions);
      Completion completion =
          ((CensoredModel) models.get(arm))
              .complete(plan, arm, own, ids == null ? null : Vectors.pick(ids, positions), floor);
      Vectors.scatter(completion.response(), own, into.response());
      Vectors.scatter(completion.followed(), own, into.followed());
      Vectors.scatter(completion.known(), own, into.known());
    }
  }

  @Override
  public Nuisance forTrainingPredictions() {
    return new CensoredOutcome(
        new CensoredModel.Plan(plan.followUp(), plan.events(), plan.censoring(), true), arms);
  }

  @Override
  public boolean makesResponse() {
    return true;
  }

  /**
   * Each arm's own curve of events does for Q, since Y* is right whenever the censoring model is.
   */
  @Override
  public Nuisance forResponseAlone() {
    Design blank =
        new DesignBuilder(new int[0])
            .addRows(new double[0], new double[plan.followUp().time().length])
            .build();
    return new CensoredOutcome(
        new CensoredModel.Plan(
            plan.followUp(),
            Regression.of(blank, new Cells()),
            plan.censoring(),
            plan.withoutEcho()),
        arms);
  }
}
