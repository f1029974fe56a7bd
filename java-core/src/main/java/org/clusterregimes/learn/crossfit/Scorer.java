package org.clusterregimes.learn.crossfit;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.regression.Supplied;
import org.clusterregimes.score.Scores;

/**
 * What must be fitted to give a cohort its scores: a {@link Nuisance} for each role.
 *
 * @param capsWeights whether a propensity is bounded by the number of rows that it was learned from
 */
public record Scorer(
    Cohort cohort, int arms, Map<Role, Nuisance> nuisances, double trim, boolean capsWeights) {
  /** For one treatment, and an outcome that is seen in everyone. */
  public static Scorer of(Cohort cohort, Nuisances nuisances) {
    Map<Role, Nuisance> byRole = new EnumMap<>(Role.class);
    byRole.put(Role.OUTCOME, new OutcomeMeans(List.of(nuisances.untreated(), nuisances.treated())));
    byRole.put(Role.PROPENSITY, new Propensity(nuisances.propensity()));
    return new Scorer(cohort, Scores.TWO_ARMS, byRole, nuisances.trim(), false);
  }

  public Nuisance nuisance(Role role) {
    return Objects.requireNonNull(nuisances.get(role), "No model has this role.");
  }

  /** As {@link Nuisance#forTrainingPredictions}. */
  public Scorer forTrainingPredictions() {
    Map<Role, Nuisance> changed = new EnumMap<>(nuisances);
    changed.replaceAll((role, nuisance) -> nuisance.forTrainingPredictions());
    return new Scorer(cohort, arms, changed, trim, capsWeights);
  }

  /**
   * Caps the weights wherever the propensity may be overconfident: if it is flexible, or speaks of
   * rows that it did not see. One that was supplied is the user's to bound.
   */
  public Scorer cautious(boolean heldOut) {
    Learner learner = nuisance(Role.PROPENSITY).regression(1).learner();
    return new Scorer(
        cohort,
        arms,
        nuisances,
        trim,
        !(learner instanceof Supplied) && (heldOut || learner.isFlexible()));
  }

  /**
   * Room for scores from models that learn from these people. Among n of them, no chance counts as
   * less than 2 / sqrt(n), which vanishes as n grows. The bound is lower in proportion for an arm
   * that got under half of an even share, whose chances are small for everyone.
   */
  public Scores blank(int[] people) {
    double[] least = new double[arms];
    if (capsWeights && people.length > 1) {
      double bound = Math.min(0.5 / arms, 2 / Math.sqrt(people.length));
      Arrays.stream(people).forEach(person -> least[cohort.treatment()[person]]++);
      Arrays.setAll(least, arm -> bound * Math.min(1, 2 * arms * least[arm] / people.length));
    }
    return Scores.blank(cohort, trim, least);
  }
}
