package org.clusterregimes.estimate.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Batches;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Key;
import org.clusterregimes.estimate.LearnedRule;
import org.clusterregimes.estimate.Online;
import org.clusterregimes.estimate.OptimalCurve;
import org.clusterregimes.estimate.Report;
import org.clusterregimes.estimate.diagnosis.Reports;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.study.EmptyCell;
import org.clusterregimes.estimate.value.OneStep;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.estimate.variance.IdSums;
import org.clusterregimes.estimate.variance.Strata;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.crossfit.EffectModels;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.learn.crossfit.NuisanceModels;
import org.clusterregimes.learn.crossfit.Scorer;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Scores;

/** The one implementation behind {@link Online}: scores each batch by what came before it. */
public final class Sequential {
  private static final Set<Role> ROLES = Estimator.AIPW.roles();

  /** The least standard deviation of a score, as a share of the outcome's. */
  private static final double LEAST_SPREAD = 0.25;

  private final Analysis analysis;
  private final Cohort cohort;
  private final Scorer scorer;
  private final int[] batch;
  private final int lastBatch;
  private final Seed seed;
  private final IncidentLog incidents = new IncidentLog();

  /** Takes each row's batch, as from {@link Batches}. */
  public Sequential(Analysis analysis, int[] batch, Seed seed) {
    InputException.require(
        analysis.computations().stream().noneMatch(Computation::isSampled),
        "A regime needs Monte Carlo, whose draws come from all the rows and not only the earlier"
            + " ones, so the online estimator is not valid for it. Use cr_gformula().");
    EmptyCell.refuse(analysis, Estimator.AIPW);
    this.analysis = analysis;
    this.batch = batch;
    this.seed = seed;
    cohort = analysis.cohort();
    scorer = analysis.scorer().forTrainingPredictions();
    lastBatch = Vectors.max(batch);
  }

  /** Scores the batches from the first on, and reports on the models of all the rows. */
  public Online.Result run(int first, Workers workers) {
    Report[] report = new Report[1];
    Online.Batch[] scored = new Online.Batch[lastBatch + 1 - first];
    // The largest fits go first, which evens out the threads' loads.
    List<Runnable> tasks = new ArrayList<>();
    tasks.add(() -> report[0] = report());
    for (int number = lastBatch; number >= first; number--) {
      int current = number;
      tasks.add(() -> scored[current - first] = score(current));
    }
    workers.map(
        tasks.size(),
        task -> {
          tasks.get(task).run();
          return task;
        });
    return new Online.Result(List.of(scored), report[0]);
  }

  private Training before(int current) {
    double[] weights =
        Vectors.of(batch.length, row -> batch[row] < current ? cohort.weight()[row] : 0);
    int[] people = Vectors.where(batch.length, row -> batch[row] < current);
    return new Training(cohort, people, weights, seed.child("batch").child(current));
  }

  private Online.Batch score(int current) {
    Training past = before(current);
    int[] rows = Vectors.where(batch.length, row -> batch[row] == current);
    NuisanceModels models = NuisanceModels.fit(scorer, past, ROLES, null);
    Scores scores = scorer.blank();
    models.predictTraining(past.people(), scores);
    models.predict(rows, scores, incidents);
    List<Curve> curves =
        analysis.curves(
            optimal -> {
              EffectLearning learning = optimal.learning();
              Model model = EffectModels.fit(learning, past, scores);
              double[] effects = new double[cohort.size()];
              Vectors.scatter(
                  model.predict(learning.regression().design(), past.people()),
                  past.people(),
                  effects);
              Vectors.scatter(
                  EffectModels.predict(learning, model, rows, incidents), rows, effects);
              return optimal.ranking(effects);
            });
    double[] arrived = Vectors.of(batch.length, row -> batch[row] <= current ? 1 : 0);
    List<IntToDoubleFunction> columns =
        OneStep.of(scores, arrived).columns(TreatmentChances.of(curves, past.weights()));
    double[] weights = Vectors.pick(past.weights(), past.people());
    double[] centre = new double[columns.size()];
    double[] spread = new double[columns.size()];
    for (int j = 0; j < centre.length; j++) {
      Workers.checkCancelled();
      IntToDoubleFunction column = columns.get(j);
      double[] values = Vectors.of(weights.length, i -> column.applyAsDouble(past.people()[i]));
      double mean = Vectors.mean(values, weights);
      Arrays.setAll(values, i -> (values[i] - mean) * (values[i] - mean));
      centre[j] = mean;
      spread[j] = Math.sqrt(Vectors.mean(values, weights));
    }
    int observed = analysis.keys().indexOf(Key.OBSERVED);
    double least = leastSpread(centre[observed], spread[observed]);
    return new Online.Batch(
        IdSums.of(cohort, rows, columns, centre),
        Arrays.stream(spread).map(value -> Math.max(value, least)).toArray(),
        (int) Arrays.stream(rows).filter(scores::isTrimmed).count());
  }

  /** If the outcome has not varied yet, its scale can only be guessed. */
  private static double leastSpread(double meanOutcome, double outcomeSpread) {
    return outcomeSpread > 1e-12 * Math.abs(meanOutcome)
        ? LEAST_SPREAD * outcomeSpread
        : Math.max(1, Math.abs(meanOutcome));
  }

  private Report report() {
    Training everyone = before(lastBatch + 1);
    NuisanceModels models = NuisanceModels.fit(scorer, everyone, ROLES, null);
    Scores scores = scorer.blank();
    models.predictTraining(everyone.people(), scores);
    OptimalCurve optimal = analysis.optimal();
    LearnedRule rule =
        optimal == null
            ? null
            : Reports.rule(EffectModels.fit(optimal.learning(), everyone, scores), optimal);
    TreatmentChances chances =
        TreatmentChances.of(
            analysis.curves(best -> best.ranking(Objects.requireNonNull(rule).effects())),
            cohort.weight());
    HeldOut all = new HeldOut(List.of(models), scores, new double[0], null, incidents);
    return Reports.of(analysis, all, chances, Strata.of(chances, cohort.size()), rule);
  }
}
