package org.clusterregimes.learn.crossfit;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.data.rows.UnlikeIds;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.casemix.Target;
import org.clusterregimes.learn.hazard.CensoredModel;
import org.clusterregimes.learn.hazard.FollowUp;
import org.clusterregimes.learn.regression.Supplied;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/**
 * What must be fitted to give a cohort its scores: a {@link Nuisance} for each role.
 *
 * @param capsWeights whether a propensity is bounded by the number of rows that it was learned from
 * @param target who will compete, unless they are the cohort's own population
 * @param unlikeIds by the outcome's covariates
 */
public record Scorer(
    Cohort cohort,
    int arms,
    Map<Role, Nuisance> nuisances,
    double trim,
    boolean capsWeights,
    @Nullable Target target,
    UnlikeIds unlikeIds) {
  /** For one treatment, and an outcome that is seen in everyone. */
  public static Scorer of(Cohort cohort, Nuisances nuisances) {
    return of(
        cohort,
        List.of(nuisances.untreated(), nuisances.treated()),
        List.of(nuisances.propensity()),
        nuisances.trim());
  }

  /** Takes an outcome regression for each arm, and a propensity for each if there are over two. */
  public static Scorer of(
      Cohort cohort, List<Regression> outcomes, List<Regression> propensities, double trim) {
    int arms = outcomes.size();
    InputException.require(
        Vectors.max(cohort.treatment()) < arms,
        arms == Scores.TWO_ARMS ? "Every treatment must be 0 or 1." : "A treatment has no model.");
    Map<Role, Nuisance> byRole = new EnumMap<>(Role.class);
    byRole.put(Role.OUTCOME, new OutcomeMeans(outcomes));
    byRole.put(
        Role.PROPENSITY,
        arms == Scores.TWO_ARMS
            ? new Propensity(propensities.get(0))
            : new ArmPropensities(propensities));
    return new Scorer(
        cohort, arms, byRole, trim, false, null, new UnlikeIds(cohort, outcomes.get(0).design()));
  }

  /** The same, for an outcome that is censored. The cohort's own is then only a stand-in. */
  public Scorer censored(FollowUp followUp, Regression censoring) {
    Regression events = nuisance(Role.OUTCOME).regression(0);
    return withOutcome(
        new CensoredOutcome(new CensoredModel.Plan(followUp, events, censoring, false), arms));
  }

  /** The same, if the cohort's two arms are those of an instrument for this treatment. */
  public Scorer instrumenting(int[] treatment) {
    InputException.require(
        arms == Scores.TWO_ARMS && followUp().isEmpty() && target == null,
        "An instrument needs one treatment, an outcome that is seen in everyone, and no target.");
    return withOutcome(InstrumentArms.of(this, treatment));
  }

  /** The same, for another population. */
  public Scorer among(Target population) {
    return new Scorer(cohort, arms, nuisances, trim, capsWeights, population, unlikeIds);
  }

  /** The number of rows that need a chance of treatment: the cohort's, and then any target's. */
  public int rows() {
    return target == null ? cohort.size() : target.rows();
  }

  /** Empty unless the outcome is censored. */
  public Optional<FollowUp> followUp() {
    return nuisance(Role.OUTCOME) instanceof CensoredOutcome censored
        ? Optional.of(censored.plan().followUp())
        : Optional.empty();
  }

  /** For an estimator that relies on these roles alone. */
  public Scorer relyingOn(Set<Role> roles) {
    return roles.contains(Role.OUTCOME)
        ? this
        : withOutcome(nuisance(Role.OUTCOME).forResponseAlone());
  }

  private Scorer withOutcome(Nuisance outcome) {
    Map<Role, Nuisance> changed = new EnumMap<>(nuisances);
    changed.put(Role.OUTCOME, outcome);
    return new Scorer(cohort, arms, changed, trim, capsWeights, target, unlikeIds);
  }

  /** Whether any of the learners adapts its shape to the data. */
  public boolean isFlexible() {
    return nuisances.values().stream()
        .map(nuisance -> nuisance.regression(0).learner())
        .anyMatch(learner -> learner.isFlexible() && !(learner instanceof Supplied));
  }

  /** The roles that must be fitted in order to have these. */
  List<Role> needed(Set<Role> roles) {
    return nuisances.keySet().stream()
        .filter(role -> roles.contains(role) || nuisance(role).makesResponse())
        .toList();
  }

  public Nuisance nuisance(Role role) {
    return Objects.requireNonNull(nuisances.get(role), "No model has this role.");
  }

  /** By one fit to everyone, the mean square of the effects over the variance of the outcome. */
  public double signal(Seed seed) {
    double[] weights = cohort.weight();
    Scores fitted =
        CrossFitter.of(this, null, 1, seed)
            .fit(weights, Set.of(Role.OUTCOME), seed, Workers.of(1), null)
            .scores();
    double mean = Vectors.mean(fitted.response(), weights);
    return Vectors.dot(
            weights,
            Vectors.of(
                weights.length,
                row -> Math.pow(fitted.means()[1][row] - fitted.means()[0][row], 2)))
        / Vectors.dot(
            weights, Vectors.of(weights.length, row -> Math.pow(fitted.response()[row] - mean, 2)));
  }

  /** As {@link Nuisance#forTrainingPredictions}. */
  public Scorer forTrainingPredictions() {
    Map<Role, Nuisance> changed = new EnumMap<>(nuisances);
    changed.replaceAll((role, nuisance) -> nuisance.forTrainingPredictions());
    return new Scorer(cohort, arms, changed, trim, capsWeights, target, unlikeIds);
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
        !(learner instanceof Supplied) && (heldOut || learner.isFlexible()),
        target,
        unlikeIds);
  }

  /**
   * Room for scores from models that learn from the cohort. Among n people, no chance counts as
   * less than 2 / sqrt(n), which vanishes as n grows. The bound is lower in proportion for an arm
   * that got under half of an even share, whose chances are small for everyone.
   */
  public Scores blank() {
    return blank(capsWeights ? leastChances(Vectors.range(cohort.size())) : new double[arms]);
  }

  /** The same, for models that learn from these people. */
  public Scores blank(int[] people) {
    return blank(capsWeights ? leastChances(people) : new double[arms]);
  }

  private double[] leastChances(int[] people) {
    double[] least = new double[arms];
    if (people.length > 1) {
      double bound = Math.min(0.5 / arms, 2 / Math.sqrt(people.length));
      Arrays.stream(people).forEach(person -> least[cohort.treatment()[person]]++);
      Arrays.setAll(least, arm -> bound * Math.min(1, 2 * arms * least[arm] / people.length));
    }
    return least;
  }

  private Scores blank(double[] least) {
    Nuisance outcome = nuisance(Role.OUTCOME);
    return outcome.prepared(
        Scores.blank(
            cohort,
            trim,
            least,
            outcome.makesResponse(),
            outcome::supplied,
            nuisance(Role.PROPENSITY).supplied(1)));
  }
}
