package org.clusterregimes.learn.crossfit;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Folds;
import org.clusterregimes.learn.Model;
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
public record CrossFitter(Scorer scorer, @Nullable EffectLearning effect, int[] fold, int folds) {
  /** Random folds that keep each id whole and spread the arms evenly. */
  public static CrossFitter of(
      Scorer scorer, @Nullable EffectLearning effect, int folds, Seed seed) {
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
    Scores scores = scorer.blank();
    IncidentLog incidents = new IncidentLog();
    List<Training> trainings =
        IntStream.range(0, folds).mapToObj(f -> training(f, weights, seed.child(f))).toList();
    List<Role> each = List.copyOf(roles);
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
    HeldOut fit =
        new HeldOut(models, scores, new double[effect == null ? 0 : fold.length], null, incidents);
    return effect == null ? fit : withEffects(fit, effect, trainings, workers, earlier);
  }

  /** Fills in the scores of the rows that a fit passed over. */
  public Scores completed(HeldOut fit, double[] weights) {
    for (int f = 0; f < folds; f++) {
      int own = f;
      int[] absent = Vectors.where(fold.length, row -> weights[row] == 0 && fold[row] == own);
      fit.models().get(f).predict(absent, fit.scores(), new IncidentLog());
    }
    return fit.scores();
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

  private HeldOut withEffects(
      HeldOut fit,
      EffectLearning learning,
      List<Training> trainings,
      Workers workers,
      @Nullable HeldOut earlier) {
    Training first = trainings.get(0);
    Training everyone =
        new Training(
            scorer.cohort(),
            Vectors.range(fold.length),
            first.weights(),
            first.seed().child("rule"));
    List<Optional<Model>> rules =
        workers.map(
            earlier == null ? folds + 1 : folds,
            f -> {
              if (f == folds) {
                return Optional.of(EffectModels.fit(learning, everyone, fit.scores()));
              }
              predictEffects(fit, learning, f, trainings.get(f), earlier);
              return Optional.empty();
            });
    return new HeldOut(
        fit.models(),
        fit.scores(),
        fit.effects(),
        rules.get(rules.size() - 1).orElse(null),
        fit.incidents());
  }

  private void predictEffects(
      HeldOut fit, EffectLearning learning, int f, Training training, @Nullable HeldOut earlier) {
    int[] heldOut = heldOut(f, training.weights());
    if (earlier != null && training.people().length == 0) {
      Vectors.scatter(Vectors.pick(earlier.effects(), heldOut), heldOut, fit.effects());
      fit.incidents().addUnsupported(Role.EFFECT, heldOut);
      return;
    }
    Scores own = scorer.blank();
    fit.models().get(f).predictTraining(training.people(), own);
    Model model = EffectModels.fit(learning, training, own);
    Vectors.scatter(
        EffectModels.predict(learning, model, heldOut, fit.incidents()), heldOut, fit.effects());
  }
}
