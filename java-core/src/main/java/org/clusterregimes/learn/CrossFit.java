package org.clusterregimes.learn;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.crossfit.CrossFitter;
import org.clusterregimes.learn.crossfit.EffectModels;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.learn.crossfit.Scorer;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Predictions for every person from models that did not see the person's fold. With one fold, the
 * models see everyone. No row's outcome reaches its own predictions or its own estimated effect.
 *
 * @param effects each person's held-out estimated effect; empty if none was learned
 * @param rule the effect model to apply to new people; null in a replicate
 */
public record CrossFit(
    List<NuisanceFit> models,
    Predictions predictions,
    double[] effects,
    @Nullable Model rule,
    Incidents incidents) {
  /** Not API. */
  @SuppressWarnings("exports")
  public static CrossFit of(HeldOut fit, @Nullable Model rule) {
    return new CrossFit(
        fit.models().stream().map(NuisanceFit::new).toList(),
        Predictions.of(fit.scores()),
        fit.effects(),
        rule,
        new Incidents(fit.incidents()));
  }

  /** Only the held-out effects were kept, and they stand in for each fold's ranking. */
  private HeldOut heldOut(Plan plan) {
    var ranking = new EffectModels.Ranking(new TableModel(effects), effects);
    return new HeldOut(
        plan.fold,
        models.stream().map(NuisanceFit::models).toList(),
        predictions.scores(plan.cohort),
        Collections.nCopies(plan.folds, ranking),
        incidents.log());
  }

  /**
   * What to fit, and on which folds.
   *
   * @param fold each row's fold, from 0 to folds - 1
   */
  public record Plan(
      Cohort cohort, Nuisances nuisances, @Nullable EffectLearning effect, int[] fold, int folds) {
    /** Random folds that keep each id whole and spread the treated evenly. */
    public static Plan of(
        Cohort cohort, Nuisances nuisances, @Nullable EffectLearning effect, int folds, Seed seed) {
      Nuisances used = effect == null ? nuisances : nuisances.forTrainingPredictions();
      return new Plan(
          cohort,
          used,
          effect,
          CrossFitter.of(
                  Scorer.of(cohort, used), effect == null ? null : effect.models(), folds, seed)
              .fold(),
          folds);
    }

    /**
     * Fits every fold. Rows of weight zero are passed over.
     *
     * @param earlier the fit that a bootstrap replicate starts from
     */
    public CrossFit fit(
        double[] weights, Set<Role> roles, Seed seed, Workers workers, @Nullable CrossFit earlier) {
      CrossFitter fitter =
          new CrossFitter(
              Scorer.of(cohort, nuisances), effect == null ? null : effect.models(), fold, folds);
      HeldOut fit =
          fitter.fit(weights, roles, seed, workers, earlier == null ? null : earlier.heldOut(this));
      return CrossFit.of(
          fit,
          effect == null || earlier != null
              ? null
              : effect.fit(
                  CrossFitter.everyone(cohort, weights, seed), Predictions.of(fit.scores())));
    }

    /** Fills in the predictions of the rows that a fit passed over. */
    public Predictions completed(CrossFit fit, double[] weights) {
      fit.heldOut(this).completed(weights);
      return fit.predictions;
    }
  }
}
