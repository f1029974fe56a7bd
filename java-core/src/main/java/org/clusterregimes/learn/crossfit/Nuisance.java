package org.clusterregimes.learn.crossfit;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.regression.Borrowed;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.learn.regression.Settled;
import org.clusterregimes.run.Seed;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/** The regressions of one role, and the parts of the scores that they fill in. */
public interface Nuisance {

  /** The regression that speaks for an arm. */
  Regression regression(int arm);

  /**
   * The role's models.
   *
   * @param earlier those that a bootstrap replicate starts from
   */
  List<Model> fit(Training training, @Nullable List<Model> earlier);

  /**
   * For each of some replicates' weights, models to give {@link #fit} as the earlier ones. They may
   * have been worked out together.
   */
  default List<List<Model>> headStarts(
      Training training, List<Model> earlier, List<double[]> weights) {
    return Collections.nCopies(weights.size(), earlier);
  }

  /** Writes what those models say of some people. */
  void predict(List<Model> models, Predictor predictor, Scores into);

  /** The same, for when people's own training predictions feed a second regression. */
  Nuisance forTrainingPredictions();

  /**
   * Whether it fills in the response and the chance of being followed, which every estimator then
   * needs.
   */
  default boolean makesResponse() {
    return false;
  }

  /** The same, for an estimator that must not rely on the means. */
  default Nuisance forResponseAlone() {
    return this;
  }

  /** Fits one model, starting from the earlier one if there is any. The purpose names its rows. */
  static Model fitOne(
      Learner learner, Supplier<Sample> rows, Seed seed, String purpose, @Nullable Model earlier) {
    if (earlier instanceof Settled settled) {
      return settled.model();
    }
    Sample sample = rows.get();
    if (sample.size() == 0) {
      Samples.requireSome(earlier != null, purpose);
      return new Borrowed(Objects.requireNonNull(earlier));
    }
    Seed own = seed.child(purpose);
    return earlier == null ? learner.fit(sample, own) : learner.refit(sample, own, earlier);
  }

  /** A regression whose training predictions do not echo its targets. */
  static Regression withoutEcho(Regression regression) {
    return new Regression(
        regression.design(), regression.learner().forTrainingPredictions(), regression.pooled());
  }
}
