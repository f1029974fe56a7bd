package org.clusterregimes.learn.crossfit;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Folds;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.Training;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/**
 * Scores every person by models that did not see the person's fold. With one fold, the models see
 * everyone.
 *
 * <p>A fold's effect model learns from scores built by that fold's own nuisance models. Reusing the
 * other folds' held-out scores would be cheaper, but their nuisance models saw this fold, and a
 * row's outcome would reach its own rank.
 *
 * @param fold each row's fold, from 0 to folds - 1
 */
public record CrossFitter(Scorer scorer, @Nullable EffectModels effect, int[] fold, int folds) {
  /** Random folds that keep each id whole and spread the arms evenly. */
  public static CrossFitter of(Scorer scorer, @Nullable EffectModels effect, int folds, Seed seed) {
    Cohort cohort = scorer.cohort();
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
    return new CrossFitter(scorer, effect, fold, folds);
  }

  /**
   * Fits every fold. Rows of weight zero are passed over.
   *
   * @param earlier the fit that a bootstrap replicate starts from
   */
  public HeldOut fit(
      double[] weights, Set<Role> roles, Seed seed, Workers workers, @Nullable HeldOut earlier) {
    Scores scores = scorer.blank(Vectors.range(fold.length));
    IncidentLog incidents = new IncidentLog();
    List<Training> trainings =
        IntStream.range(0, folds).mapToObj(f -> training(f, weights, seed.child(f))).toList();
    List<Role> each = scorer.needed(roles);
    // A task for each fold and role keeps more threads busy than one for each fold.
    List<NuisanceModels> parts =
        workers.map(
            folds * each.size(),
            task -> {
              int f = task / each.size();
              NuisanceModels part =
                  NuisanceModels.fit(
                      scorer,
                      trainings.get(f),
                      Set.of(each.get(task % each.size())),
                      earlier == null ? null : earlier.models().get(f));
              part.predict(
                  folds == 1 ? trainings.get(f).people() : heldOut(f, weights), scores, incidents);
              return part;
            });
    List<NuisanceModels> models =
        IntStream.range(0, folds)
            .mapToObj(
                f -> NuisanceModels.joined(parts.subList(f * each.size(), (f + 1) * each.size())))
            .toList();
    EffectModels learning = effect;
    if (learning == null) {
      return new HeldOut(fold, models, scores, List.of(), incidents);
    }
    List<EffectModels.Ranking> rankings =
        workers.map(
            folds,
            f -> {
              Training training = trainings.get(f);
              if (earlier != null && learning.eligibleOf(training.people()).length == 0) {
                incidents.addUnsupported(Role.EFFECT, heldOut(f, weights));
                return earlier.rankings().get(f);
              }
              Scores own = scorer.blank(Vectors.range(fold.length));
              models.get(f).predictTraining(training.people(), own);
              return learning.rank(
                  training, own, heldOut(f, weights), Vectors.range(fold.length), incidents);
            });
    return new HeldOut(fold, models, scores, rankings, incidents);
  }

  private int[] heldOut(int f, double[] weights) {
    return Vectors.where(fold.length, row -> weights[row] > 0 & fold[row] == f);
  }

  private Training training(int f, double[] weights, Seed seed) {
    int left = folds == 1 ? -1 : f;
    return new Training(
        scorer.cohort(),
        Vectors.where(fold.length, row -> weights[row] > 0 & fold[row] != left),
        weights,
        seed);
  }

  /** All the rows, to learn the one rule that is applied to new people. */
  public static Training everyone(Cohort cohort, double[] weights, Seed seed) {
    return new Training(cohort, Vectors.range(cohort.size()), weights, seed.child(0).child("rule"));
  }

  public CrossFitter withoutEffect() {
    return new CrossFitter(scorer, null, fold, folds);
  }
}
