package org.clusterregimes.estimate.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Batches;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Online;
import org.clusterregimes.estimate.diagnosis.Findings;
import org.clusterregimes.estimate.law.HeldOutGain;
import org.clusterregimes.estimate.question.UnitWorth;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.study.ValueKey;
import org.clusterregimes.estimate.value.OneStep;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.estimate.variance.IdSums;
import org.clusterregimes.estimate.variance.Strata;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.Training;
import org.clusterregimes.learn.crossfit.EffectModels;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.learn.crossfit.NuisanceModels;
import org.clusterregimes.learn.crossfit.Scorer;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Scores;
import org.clusterregimes.supply.FittedRows;

/** One order of the rows. Scores each batch by what came before it. */
final class Sequential {
  private static final Set<Role> ROLES = Estimator.AIPW.roles();

  /** The least standard deviation of a score, as a share of the outcome's. */
  private static final double LEAST_SPREAD = 0.25;

  private final Analysis analysis;
  private final Cohort cohort;
  private final Scorer scorer;
  private final int[] batch;
  private final int lastBatch;
  private final Seed seed;
  private final IncidentLog incidents;

  /** A batch, and what it says of the rule that was learned before it. */
  record Scored(Online.Batch batch, HeldOutGain gain, double[] worth) {}

  /** Takes each row's batch, as from {@link Batches}. */
  Sequential(Analysis analysis, int[] batch, Seed seed, IncidentLog incidents) {
    this.incidents = incidents;
    this.analysis = analysis;
    this.batch = batch;
    this.seed = seed;
    cohort = analysis.cohort();
    scorer = scorerOf(analysis);
    lastBatch = Vectors.max(batch);
  }

  private static Scorer scorerOf(Analysis analysis) {
    return analysis.scorer(true).forTrainingPredictions();
  }

  private static Seed seedBefore(int batch, Seed order) {
    return order.child("batch").child(batch);
  }

  /** Scores the batches from the first on. The largest fits go first, to even out the threads. */
  List<Scored> from(int first, Workers workers) {
    List<Scored> scored =
        new ArrayList<>(workers.map(lastBatch + 1 - first, back -> score(lastBatch - back)));
    Collections.reverse(scored);
    return scored;
  }

  private Training before(int current) {
    double[] weights =
        Vectors.of(batch.length, row -> batch[row] < current ? cohort.weight()[row] : 0);
    int[] people = Vectors.where(batch.length, row -> batch[row] < current);
    return new Training(cohort, people, weights, seedBefore(current, seed));
  }

  private Scored score(int current) {
    Training past = before(current);
    int[] rows = Vectors.where(batch.length, row -> batch[row] == current);
    NuisanceModels models = NuisanceModels.fit(scorer, past, ROLES, null);
    Scores scores = scorer.blank(past.people());
    models.predictTraining(past.people(), scores);
    models.predict(rows, scores, incidents);
    double[] arrived = Vectors.of(batch.length, row -> batch[row] <= current ? 1 : 0);
    OneStep step = OneStep.of(scores, arrived);
    EffectModels learning = analysis.effectModels();
    double[] effects =
        learning == null
            ? new double[0]
            : learning
                .rank(
                    past,
                    scores,
                    rows,
                    Vectors.where(batch.length, row -> arrived[row] > 0),
                    incidents)
                .effects();
    HeldOutGain gain =
        learning == null
            ? HeldOutGain.NONE
            : HeldOutGain.of(
                effects,
                HeldOutGain.Scale.of(effects, learning.eligibleOf(past.people()), cohort.weight()),
                learning.eligibleOf(rows),
                step.effect(),
                cohort.weight());
    TreatmentChances chances =
        analysis.learned(
            analysis.rationing(FittedRows.of(scores, past.weights(), 1, 1, past.seed())), effects);
    List<IntToDoubleFunction> columns = step.columns(analysis.compared(chances));
    return new Scored(
        summarised(columns, past, rows, scores),
        gain,
        UnitWorth.sums(analysis, chances, scores, step, analysis.population(past.weights()), rows));
  }

  private Online.Batch summarised(
      List<IntToDoubleFunction> columns, Training past, int[] rows, Scores scores) {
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
    int observed = analysis.keys().indexOf(ValueKey.OBSERVED);
    double least = leastSpread(centre[observed], spread[observed]);
    return new Online.Batch(
        IdSums.of(cohort, cohort.weight(), rows, columns, centre),
        Arrays.stream(spread).map(value -> Math.max(value, least)).toArray(),
        (int) Arrays.stream(rows).filter(scores::isTrimmed).count());
  }

  /** If the outcome has not varied yet, its scale can only be guessed. */
  private static double leastSpread(double meanOutcome, double outcomeSpread) {
    return outcomeSpread > 1e-12 * Math.abs(meanOutcome)
        ? LEAST_SPREAD * outcomeSpread
        : Math.max(1, Math.abs(meanOutcome));
  }

  /** On the models of all the rows, as they would be fitted for the next batch of an order. */
  static Findings findings(Analysis analysis, int nextBatch, Seed seed, IncidentLog incidents) {
    Cohort cohort = analysis.cohort();
    Scorer scorer = scorerOf(analysis);
    Training everyone =
        new Training(
            cohort, Vectors.range(cohort.size()), cohort.weight(), seedBefore(nextBatch, seed));
    NuisanceModels models = NuisanceModels.fit(scorer, everyone, ROLES, null);
    Scores scores = scorer.blank(everyone.people());
    models.predictTraining(everyone.people(), scores);
    EffectModels learning = analysis.effectModels();
    EffectModels.Ranking rule =
        learning == null
            ? null
            : learning.ranking(learning.fit(everyone, row -> scores.effect(1, row), scores));
    TreatmentChances chances =
        analysis.deployed(
            analysis.rationing(FittedRows.of(scores, cohort.weight(), 1, 1, seed)),
            rule == null ? new double[0] : rule.effects());
    HeldOut all =
        new HeldOut(new int[cohort.size()], List.of(models), scores, List.of(), incidents);
    return Findings.of(analysis, all, rule, false, chances, Strata.of(chances, cohort.size()));
  }
}
