package org.clusterregimes.learn;

import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.jspecify.annotations.Nullable;

/** The outcome and propensity models fitted to one set of people. */
public final class NuisanceFit {
  private final Nuisances nuisances;
  private final Cohort cohort;
  private final @Nullable Model[] outcome = new Model[2];
  private final @Nullable Model propensity;

  /**
   * Fits the models for the given roles.
   *
   * @param earlier the fit that a bootstrap replicate starts from
   */
  public NuisanceFit(
      Nuisances nuisances, Training training, Set<Role> roles, @Nullable NuisanceFit earlier) {
    this.nuisances = nuisances;
    cohort = training.cohort();
    for (int arm = 0; arm < 2 && roles.contains(Role.OUTCOME); arm++) {
      Regression regression = nuisances.outcome(arm);
      outcome[arm] =
          arm == 1 && regression.pooled() && regression.equals(nuisances.untreated())
              ? outcome[0]
              : fitOutcome(
                  regression, arm, training, earlier == null ? null : earlier.outcome[arm]);
    }
    propensity =
        roles.contains(Role.PROPENSITY)
            ? fitPropensity(
                nuisances.propensity(), training, earlier == null ? null : earlier.propensity)
            : null;
  }

  private NuisanceFit(NuisanceFit outcomes, @Nullable Model propensity) {
    nuisances = outcomes.nuisances;
    cohort = outcomes.cohort;
    System.arraycopy(outcomes.outcome, 0, outcome, 0, 2);
    this.propensity = propensity;
  }

  /** These outcome models, with the other fit's propensity model. */
  NuisanceFit with(NuisanceFit other) {
    return new NuisanceFit(this, other.propensity);
  }

  private static Model fitOutcome(
      Regression regression, int arm, Training training, @Nullable Model earlier) {
    if (regression.learner() instanceof Regression.Supplied supplied) {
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
        training.sample(
            regression.design(),
            people,
            rows,
            Vectors.pick(cohort.outcome(), people),
            cohort.binary() ? Family.BINOMIAL : Family.GAUSSIAN);
    return training.fit(regression.learner(), sample, arm == 0 ? "untreated" : "treated", earlier);
  }

  private static Model fitPropensity(
      Regression regression, Training training, @Nullable Model earlier) {
    if (regression.learner() instanceof Regression.Supplied supplied) {
      return supplied.table();
    }
    int[] people = training.people();
    double[] target = Vectors.of(people.length, i -> training.cohort().treatment()[people[i]]);
    Sample sample = training.sample(regression.design(), people, people, target, Family.BINOMIAL);
    return training.fit(regression.learner(), sample, "at all", earlier);
  }

  /** Writes the predictions for these people, and records any trouble with them. */
  public void predict(int[] people, Predictions into, Incidents incidents) {
    forEachModel(
        people,
        into,
        (role, model, design, rows) -> {
          incidents.inspect(role, model, design, rows, people);
          return model.predict(design, rows);
        });
  }

  /** Writes predictions for people from the training set that do not echo their own outcomes. */
  public void predictTraining(int[] people, Predictions into) {
    int[] units = Vectors.pick(cohort.unit(), people);
    forEachModel(
        people, into, (role, model, design, rows) -> model.predictTraining(design, rows, units));
  }

  /** An arm's means for people in another design with the outcome model's columns. */
  public double[] predictOutcome(Regression other, int arm, int[] people, Incidents incidents) {
    Model model = Objects.requireNonNull(outcome[arm], "The outcome model was not fitted.");
    int[] rows = other.rows(people, arm);
    incidents.inspect(Role.OUTCOME, model, other.design(), rows, people);
    return model.predict(other.design(), rows);
  }

  /** The columns that the outcome models or the propensity model dropped. */
  public int[] aliasedColumns(Role role) {
    Stream<@Nullable Model> models =
        role == Role.OUTCOME ? Arrays.stream(outcome) : Stream.ofNullable(propensity);
    return models
        .flatMapToInt(
            model -> model == null ? IntStream.empty() : Arrays.stream(model.aliasedColumns()))
        .distinct()
        .toArray();
  }

  private interface Predictor {
    double[] predict(Role role, Model model, Design design, int[] rows);
  }

  private void forEachModel(int[] people, Predictions into, Predictor predictor) {
    for (int arm = 0; arm < 2; arm++) {
      Model model = outcome[arm];
      if (model != null) {
        Regression regression = nuisances.outcome(arm);
        double[] means =
            predictor.predict(
                Role.OUTCOME, model, regression.design(), regression.rows(people, arm));
        Vectors.scatter(means, people, into.outcome(arm));
      }
    }
    if (propensity != null) {
      Design design = nuisances.propensity().design();
      Vectors.scatter(
          predictor.predict(Role.PROPENSITY, propensity, design, people),
          people,
          into.propensity());
    }
  }
}
