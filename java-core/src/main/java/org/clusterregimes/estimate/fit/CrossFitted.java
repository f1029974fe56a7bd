package org.clusterregimes.estimate.fit;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Bootstrap;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Evaluation;
import org.clusterregimes.estimate.FittedLaws;
import org.clusterregimes.estimate.Newcomers;
import org.clusterregimes.estimate.OptimalCurve;
import org.clusterregimes.estimate.Report;
import org.clusterregimes.estimate.diagnosis.Reports;
import org.clusterregimes.estimate.law.Laws;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.study.EmptyCell;
import org.clusterregimes.estimate.value.OneStep;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.estimate.value.Values;
import org.clusterregimes.estimate.variance.IdSums;
import org.clusterregimes.estimate.variance.Resampler;
import org.clusterregimes.estimate.variance.Strata;
import org.clusterregimes.estimate.variance.StratifiedCovariance;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.crossfit.CrossFitter;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.FoldwiseRegime;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/** The one implementation behind {@link Evaluation}. Construction does the fit. */
public final class CrossFitted {
  private final Analysis analysis;
  private final Cohort cohort;
  private final Estimator estimator;
  private final Seed seed;
  private final Workers workers;
  private final CrossFitter fitter;
  private final HeldOut fit;
  private final List<Curve> curves;
  private final TreatmentChances chances;
  private final Strata strata;
  private final double[] estimates;

  /** One fold means no cross-fitting. */
  public CrossFitted(
      Analysis analysis, Estimator estimator, int folds, Seed seed, Workers workers) {
    this.analysis = analysis;
    this.estimator = estimator;
    this.seed = seed;
    this.workers = workers;
    cohort = analysis.cohort();
    check(analysis, estimator);
    OptimalCurve optimal = analysis.optimal();
    fitter =
        optimal == null
            ? CrossFitter.of(analysis.scorer(), null, folds, seed.child("folds"))
            : CrossFitter.of(
                analysis.scorer().forTrainingPredictions(),
                optimal.learning(),
                folds,
                seed.child("folds"));
    // Even the plug-in fits the propensity once, because positivity is judged by it.
    Set<Role> roles = EnumSet.of(Role.PROPENSITY);
    roles.addAll(estimator.roles());
    fit = fitter.fit(cohort.weight(), roles, seed.child("fit"), workers, null);
    curves = curves(fit);
    chances = TreatmentChances.of(curves, cohort.weight());
    var both =
        workers.both(
            () -> Strata.of(chances, cohort.size()), () -> values(fit, cohort.weight(), chances));
    strata = both.getKey();
    estimates = both.getValue();
    InputException.require(
        Vectors.allFinite(estimates),
        "No row got the treatment that a regime would give it, so there is nothing to weight."
            + " Use another `estimator`, regime or capacity.");
  }

  private static void check(Analysis analysis, Estimator estimator) {
    InputException.require(
        analysis.cohort().units() > 1,
        "The data need at least two independent rows or values of `id`.");
    InputException.require(
        analysis.optimal() == null || estimator.hasInfluenceFunction(),
        "The optimal regime needs the estimator AIPW or TMLE.");
    InputException.require(
        estimator == Estimator.PLUGIN
            || !analysis.computations().contains(Computation.THIN_MONTE_CARLO),
        "A regime tells apart too many kinds of people for Monte Carlo to find each kind's chance of"
            + " treatment, which this estimator weights by. Use the estimator \"plugin\" in"
            + " cr_gformula(), or a regime that looks at fewer groups.");
    EmptyCell.refuse(analysis, estimator);
  }

  private List<Curve> curves(HeldOut from) {
    return analysis.curves(
        optimal ->
            new FoldwiseRegime(
                fitter.fold(),
                fitter.folds(),
                rows -> optimal.ranking(Vectors.pick(from.effects(), rows))));
  }

  private double[] values(HeldOut from, double[] weights, TreatmentChances own) {
    return Values.of(estimator, cohort, weights, from.scores(), own);
  }

  /** One for each key of the analysis. */
  public double[] estimates() {
    return estimates.clone();
  }

  public HeldOut heldOut() {
    return fit;
  }

  /** As {@link Evaluation#influenceCovariance}. */
  public double[][] influenceCovariance() {
    InputException.require(
        estimator.hasInfluenceFunction(), "Only AIPW and TMLE have an influence function.");
    OneStep scores = OneStep.of(fit.scores(), cohort.weight());
    if (StratifiedCovariance.suits(cohort, strata)) {
      double[] means =
          estimator == Estimator.AIPW
              ? estimates
              : Values.of(Estimator.AIPW, cohort, cohort.weight(), fit.scores(), chances);
      return StratifiedCovariance.of(cohort, scores, chances, strata, means);
    }
    return IdSums.covariance(
        IdSums.of(cohort, Vectors.range(cohort.size()), scores.columns(chances), estimates));
  }

  /** As {@link Evaluation#replicates}. */
  public List<Bootstrap.Replicate<double[]>> replicates(int first, int count) {
    return resample(
        first,
        count,
        true,
        (refit, weights) -> {
          double[] values = values(refit, weights, TreatmentChances.of(curves(refit), weights));
          for (int j = 0; j < values.length; j++) {
            if (Double.isNaN(values[j])) {
              values[j] = estimates[j];
              refit.incidents().addUnsupported(Role.PROPENSITY, 0);
            }
          }
          return values;
        });
  }

  /** As {@link Evaluation#monteCarloErrors}. */
  public double[] monteCarloErrors() {
    return Values.monteCarloErrors(
        curves, some -> values(fit, cohort.weight(), TreatmentChances.of(some, cohort.weight())));
  }

  /** As {@link Evaluation#laws}. */
  public FittedLaws laws(@Nullable Newcomers newcomers) {
    if (newcomers != null) {
      EmptyCell.refuse(newcomers, fit.models().get(0));
    }
    return laws(fit, cohort.weight(), newcomers);
  }

  private FittedLaws laws(HeldOut from, double[] weights, @Nullable Newcomers newcomers) {
    List<Curve> own = from == fit ? curves : curves(from);
    if (newcomers != null) {
      return FittedLaws.of(own, Laws.ofNewcomers(newcomers, from));
    }
    // Monte Carlo draws hold people whom a replicate left out, and need their predictions too.
    Scores scores = from == fit ? from.scores() : fitter.completed(from, weights);
    return Laws.ofPopulation(scores, weights, own, estimator.hasInfluenceFunction());
  }

  /** As {@link Evaluation#lawReplicates}. */
  public <T> List<Bootstrap.Replicate<T>> lawReplicates(
      int first,
      int count,
      boolean refit,
      @Nullable Newcomers newcomers,
      Function<FittedLaws, T> statistic) {
    return resample(
        first, count, refit, (from, weights) -> statistic.apply(laws(from, weights, newcomers)));
  }

  private <T> List<Bootstrap.Replicate<T>> resample(
      int first, int count, boolean refit, BiFunction<HeldOut, double[], T> statistic) {
    return Resampler.run(
        cohort,
        first,
        count,
        seed,
        workers,
        (weights, own) -> {
          HeldOut from =
              refit ? fitter.fit(weights, estimator.roles(), own, Workers.of(1), fit) : fit;
          return Resampler.replicate(
              statistic.apply(from, weights), refit ? from.incidents() : new IncidentLog());
        });
  }

  /** As {@link Evaluation#report}. */
  public Report report() {
    Model model = fit.rule();
    OptimalCurve optimal = analysis.optimal();
    return Reports.of(
        analysis,
        fit,
        chances,
        strata,
        model == null || optimal == null ? null : Reports.rule(model, optimal));
  }
}
