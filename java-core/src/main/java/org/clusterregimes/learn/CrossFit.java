package org.clusterregimes.learn;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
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
 * @param rule the effect model of all the rows' held-out pseudo-outcomes; null in a replicate
 */
public record CrossFit(
    List<NuisanceFit> models,
    Predictions predictions,
    double[] effects,
    @Nullable Model rule,
    Incidents incidents) {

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
      Predictions predictions = Predictions.blank(cohort.size(), nuisances.trim());
      Incidents incidents = new Incidents();
      List<Training> trainings =
          IntStream.range(0, folds).mapToObj(f -> training(f, weights, seed.child(f))).toList();
      List<Role> each = List.copyOf(roles);
      // A task for each fold and role keeps more threads busy than one for each fold.
      List<NuisanceFit> parts =
          workers.map(
              folds * each.size(),
              task -> {
                int f = task % folds;
                NuisanceFit start = earlier == null ? null : earlier.models.get(f);
                NuisanceFit part =
                    new NuisanceFit(
                        nuisances, trainings.get(f), Set.of(each.get(task / folds)), start);
                part.predict(
                    folds == 1 ? trainings.get(f).people() : heldOut(f, weights),
                    predictions,
                    incidents);
                return part;
              });
      List<NuisanceFit> models =
          IntStream.range(0, folds)
              .mapToObj(f -> parts.get(f).with(parts.get(parts.size() - folds + f)))
              .toList();
      CrossFit fit =
          new CrossFit(
              models, predictions, new double[effect == null ? 0 : cohort.size()], null, incidents);
      return effect == null ? fit : withEffects(fit, effect, trainings, workers, earlier);
    }

    private int[] heldOut(int f, double[] weights) {
      return Vectors.where(fold.length, row -> weights[row] > 0 & fold[row] == f);
    }

    private Training training(int f, double[] weights, Seed seed) {
      int left = folds == 1 ? -1 : f;
      return new Training(
          cohort,
          Vectors.where(fold.length, row -> weights[row] > 0 & fold[row] != left),
          weights,
          seed);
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

    private CrossFit withEffects(
        CrossFit fit,
        EffectLearning learning,
        List<Training> trainings,
        Workers workers,
        @Nullable CrossFit earlier) {
      Training first = trainings.get(0);
      Training everyone =
          new Training(
              cohort, Vectors.range(cohort.size()), first.weights(), first.seed().child("rule"));
      List<Optional<Model>> rules =
          workers.map(
              earlier == null ? folds + 1 : folds,
              f -> {
                if (f == folds) {
                  return Optional.of(learning.fit(everyone, fit.predictions));
                }
                predictEffects(fit, learning, f, trainings.get(f), earlier);
                return Optional.empty();
              });
      return new CrossFit(
          fit.models,
          fit.predictions,
          fit.effects,
          rules.get(rules.size() - 1).orElse(null),
          fit.incidents);
    }

    private void predictEffects(
        CrossFit fit,
        EffectLearning learning,
        int f,
        Training training,
        @Nullable CrossFit earlier) {
      int[] heldOut = heldOut(f, training.weights());
      if (earlier != null && training.people().length == 0) {
        Vectors.scatter(Vectors.pick(earlier.effects, heldOut), heldOut, fit.effects);
        fit.incidents.addUnsupported(Role.EFFECT, heldOut);
        return;
      }
      Predictions own = Predictions.blank(cohort.size(), nuisances.trim());
      fit.models.get(f).predictTraining(training.people(), own);
      Vectors.scatter(
          learning.predict(learning.fit(training, own), heldOut, fit.incidents),
          heldOut,
          fit.effects);
    }
  }
}
