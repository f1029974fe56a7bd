package org.clusterregimes.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Predictions for every person from models that did not see the person's fold. With one fold, the
 * models see everyone.
 *
 * <p>A fold's effect model learns from pseudo-outcomes built by that fold's own nuisance models.
 * Reusing the other folds' held-out pseudo-outcomes would be cheaper, but their nuisance models saw
 * this fold, and a row's outcome would reach its own rank.
 *
 * @param effects each person's held-out estimated effect; empty if none was learned
 */
public record CrossFit(
    List<NuisanceFit> models, Predictions predictions, double[] effects, Incidents incidents) {

  /**
   * What to fit, and on which folds.
   *
   * @param fold each row's fold, from 0 to folds - 1
   */
  public record Plan(
      Cohort cohort, Nuisances nuisances, @Nullable EffectLearning effect, int[] fold, int folds) {

    /** Random folds that keep units whole and spread the treated evenly. */
    public static Plan of(
        Cohort cohort, Nuisances nuisances, @Nullable EffectLearning effect, int folds, Seed seed) {
      InputException.require(
          folds >= 1 && folds <= cohort.units(),
          "`folds` is "
              + folds
              + ", but the data have "
              + cohort.units()
              + " independent rows or values of `id`. Use fewer folds.");
      InputException.require(
          effect == null || folds > 1, "A learned regime needs at least 2 `folds`.");
      int[] fold =
          folds == 1
              ? new int[cohort.size()]
              : Folds.assign(cohort.unit(), row -> cohort.treatment()[row], folds, seed);
      Nuisances used = effect == null ? nuisances : nuisances.forTrainingPredictions();
      return new Plan(cohort, used, effect, fold, folds);
    }

    /**
     * Fits every fold. Rows of weight zero are passed over.
     *
     * @param earlier the fit that a bootstrap replicate starts from
     */
    public CrossFit fit(
        double[] weights, Set<Role> roles, Seed seed, Workers workers, @Nullable CrossFit earlier) {
      CrossFit result =
          new CrossFit(
              new ArrayList<>(),
              Predictions.blank(cohort.size(), nuisances.trim()),
              new double[effect == null ? 0 : cohort.size()],
              new Incidents());
      result.models.addAll(
          workers.map(folds, f -> fitFold(f, weights, roles, seed.child(f), earlier, result)));
      return result;
    }

    /** Fills in the predictions of the rows that a fit passed over. */
    public Predictions completed(CrossFit fit, double[] weights) {
      for (int f = 0; f < folds; f++) {
        int own = f;
        int[] absent = Vectors.where(fold.length, row -> weights[row] == 0 && fold[row] == own);
        fit.models.get(f).predict(absent, fit.predictions, new Incidents());
      }
      return fit.predictions;
    }

    private NuisanceFit fitFold(
        int f,
        double[] weights,
        Set<Role> roles,
        Seed seed,
        @Nullable CrossFit earlier,
        CrossFit into) {
      int[] heldOut = Vectors.where(fold.length, row -> weights[row] > 0 && fold[row] == f);
      int[] people =
          folds == 1
              ? heldOut
              : Vectors.where(fold.length, row -> weights[row] > 0 && fold[row] != f);
      Training training = new Training(cohort, people, weights, seed);
      NuisanceFit fit =
          new NuisanceFit(
              nuisances, training, roles, earlier == null ? null : earlier.models.get(f));
      fit.predict(heldOut, into.predictions, into.incidents);
      if (effect != null && earlier != null && people.length == 0) {
        Vectors.scatter(Vectors.pick(earlier.effects, heldOut), heldOut, into.effects);
        into.incidents.addUnsupported(Role.EFFECT, heldOut);
      } else if (effect != null) {
        Predictions own = Predictions.blank(cohort.size(), nuisances.trim());
        fit.predictTraining(people, own);
        Model model = effect.fit(training, own);
        Vectors.scatter(effect.predict(model, heldOut, into.incidents), heldOut, into.effects);
      }
      return fit;
    }
  }
}
