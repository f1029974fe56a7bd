package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Incidents;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.NuisanceFit;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.Training;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * The online one-step estimator. Each batch is scored by nuisances, a ranking, shares and group
 * effects that were learned from earlier rows only. The scores' errors then form a martingale, so
 * the interval holds even where effects tie or the capacity sits on a group's edge.
 */
public final class Online {
  private static final Set<Role> ROLES = Estimator.AIPW.roles();

  /** The least standard deviation of a score, as a share of the outcome's. */
  private static final double LEAST_SPREAD = 0.25;

  private final Study study;
  private final Cohort cohort;
  private final Nuisances nuisances;
  private final int[] batch;
  private final int lastBatch;
  private final Seed seed;

  /**
   * All that the estimate needs of a scored batch.
   *
   * @param spread s, each score's standard deviation among the earlier rows
   * @param trimmed the number of rows whose propensity was bounded
   */
  public record Batch(ScoreMoments moments, double[] spread, int trimmed) {}

  /** The batches that one call scored, and the report on the models fitted to all the rows. */
  public record Result(List<Batch> batches, Report report) {}

  private Online(Study study, int[] batch, Seed seed) {
    this.study = study;
    this.batch = batch;
    this.seed = seed;
    cohort = study.cohort();
    nuisances = study.nuisances().forTrainingPredictions();
    lastBatch = Vectors.max(batch);
  }

  /**
   * Scores the batches from {@code first} on. To add data, append it as a new batch, score that one
   * alone, and give {@link OnlineEstimate} the old summaries and the new.
   *
   * @param batch each row's batch, as from {@link Batches}
   */
  public static Result run(Study study, int[] batch, int first, Seed seed, Workers workers) {
    InputException.require(
        Curve.each(study.given(), Regime::computation).stream().noneMatch(Computation::isSampled),
        "A regime needs Monte Carlo, whose draws come from all the rows and not only the earlier"
            + " ones, so the online estimator is not valid for it. Use cr_gformula().");
    EmptyCellException.check(study, Estimator.AIPW);
    Online online = new Online(study, batch, seed);
    Incidents incidents = new Incidents();
    int scored = online.lastBatch + 1 - first;
    // The largest fits go first, which evens out the threads' loads.
    List<Object> results =
        workers.map(
            scored + 1,
            i ->
                i == 0
                    ? online.report(incidents)
                    : online.score(online.lastBatch + 1 - i, incidents));
    List<Batch> batches =
        IntStream.range(0, scored).mapToObj(i -> (Batch) results.get(scored - i)).toList();
    return new Result(batches, (Report) results.get(0));
  }

  private Training before(int current) {
    double[] weights =
        Vectors.of(batch.length, row -> batch[row] < current ? cohort.weight()[row] : 0);
    int[] people = Vectors.where(batch.length, row -> batch[row] < current);
    return new Training(cohort, people, weights, seed.child("batch").child(current));
  }

  private Batch score(int current, Incidents incidents) {
    Training past = before(current);
    int[] rows = Vectors.where(batch.length, row -> batch[row] == current);
    NuisanceFit fit = new NuisanceFit(nuisances, past, ROLES, null);
    Predictions predictions = Predictions.blank(cohort.size(), nuisances.trim());
    fit.predictTraining(past.people(), predictions);
    fit.predict(rows, predictions, incidents);
    List<Curve> curves =
        study.curves(
            optimal -> {
              EffectLearning learning = optimal.learning();
              Model model = learning.fit(past, predictions);
              double[] effects = new double[cohort.size()];
              Design design = learning.regression().design();
              Vectors.scatter(model.predict(design, past.people()), past.people(), effects);
              Vectors.scatter(learning.predict(model, rows, incidents), rows, effects);
              return optimal.ranking(effects);
            });
    double[] arrived = Vectors.of(batch.length, row -> batch[row] <= current ? 1 : 0);
    List<IntToDoubleFunction> scores =
        Scores.of(cohort, arrived, predictions).columns(Served.all(curves, past.weights()));
    double[] weights = Vectors.pick(past.weights(), past.people());
    double[] centre = new double[scores.size()];
    double[] spread = new double[scores.size()];
    for (int j = 0; j < centre.length; j++) {
      Workers.checkCancelled();
      IntToDoubleFunction score = scores.get(j);
      double[] values = Vectors.of(weights.length, i -> score.applyAsDouble(past.people()[i]));
      double mean = Vectors.mean(values, weights);
      Arrays.setAll(values, i -> (values[i] - mean) * (values[i] - mean));
      centre[j] = mean;
      spread[j] = Math.sqrt(Vectors.mean(values, weights));
    }
    return new Batch(
        ScoreMoments.of(cohort, rows, scores, centre),
        awayFromZero(spread, centre[centre.length - 1]),
        (int) Arrays.stream(rows).filter(predictions::isTrimmed).count());
  }

  /** The last score is the outcome. If it has not varied yet, its scale can only be guessed. */
  private static double[] awayFromZero(double[] spread, double meanOutcome) {
    double outcomeSpread = spread[spread.length - 1];
    double least =
        outcomeSpread > 1e-12 * Math.abs(meanOutcome)
            ? LEAST_SPREAD * outcomeSpread
            : Math.max(1, Math.abs(meanOutcome));
    return Arrays.stream(spread).map(value -> Math.max(value, least)).toArray();
  }

  private Report report(Incidents incidents) {
    Training everyone = before(lastBatch + 1);
    NuisanceFit fit = new NuisanceFit(nuisances, everyone, ROLES, null);
    Predictions predictions = Predictions.blank(cohort.size(), nuisances.trim());
    fit.predictTraining(everyone.people(), predictions);
    OptimalCurve optimal = study.optimal();
    LearnedRule rule =
        optimal == null
            ? null
            : LearnedRule.of(optimal.learning().fit(everyone, predictions), optimal);
    List<Curve> curves = study.curves(best -> best.ranking(Objects.requireNonNull(rule).effects()));
    List<Served> served = Served.all(curves, cohort.weight());
    CrossFit all = new CrossFit(List.of(fit), predictions, new double[0], null, incidents);
    return Report.of(study, all, served, Strata.of(served, cohort.size()), rule);
  }
}
