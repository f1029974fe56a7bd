package org.clusterregimes.estimate;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Incidents;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Predictions;
import org.clusterregimes.learn.Role;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.FoldwiseRegime;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The values of given regimes and of the optimal one, from one cross-fit of the nuisances.
 *
 * <p>Construction does the fit. Standard errors, replicates and counts are then computed on
 * request.
 */
public final class Evaluation {
  private final Study study;
  private final Estimator estimator;
  private final Seed seed;
  private final Workers workers;
  private final CrossFit.Plan plan;
  private final CrossFit fit;
  private final List<Curve> curves;
  private final List<Served> served;
  private final Strata strata;
  private final double[] estimates;

  private Evaluation(Study study, Estimator estimator, int folds, Seed seed, Workers workers) {
    this.study = study;
    this.estimator = estimator;
    this.seed = seed;
    this.workers = workers;
    Cohort cohort = study.cohort();
    OptimalCurve optimal = study.optimal();
    InputException.require(cohort.units() > 1, "The data need at least two independent units.");
    InputException.require(
        optimal == null || estimator.hasInfluenceFunction(),
        "The optimal regime needs the estimator AIPW or TMLE.");
    InputException.require(
        estimator == Estimator.PLUGIN
            || !Curve.each(study.given(), Regime::computation)
                .contains(Computation.THIN_MONTE_CARLO),
        "A regime tells apart too many kinds of people for Monte Carlo to find each kind's chance of"
            + " treatment, which this estimator weights by. Use the estimator \"plugin\" in"
            + " cr_gformula(), or a regime that looks at fewer groups.");
    EmptyCellException.check(study, estimator);
    EffectLearning learning = optimal == null ? null : optimal.learning();
    plan = CrossFit.Plan.of(cohort, study.nuisances(), learning, folds, seed.child("folds"));
    // Even the plug-in fits the propensity once, because positivity is judged by it.
    Set<Role> roles = EnumSet.of(Role.PROPENSITY);
    roles.addAll(estimator.roles());
    fit = plan.fit(cohort.weight(), roles, seed.child("fit"), workers, null);
    curves = curves(fit);
    served = Served.all(curves, cohort.weight());
    var both =
        workers.both(
            () -> Strata.of(served, cohort.size()), () -> values(fit, cohort.weight(), served));
    strata = both.getKey();
    estimates = both.getValue();
    InputException.require(
        Vectors.allFinite(estimates),
        "No row got the treatment that a regime would give it, so there is nothing to weight."
            + " Use another `estimator`, regime or capacity.");
  }

  /** Fits the study. One fold means no cross-fitting. */
  public static Evaluation of(
      Study study, Estimator estimator, int folds, Seed seed, Workers workers) {
    return new Evaluation(study, estimator, folds, seed, workers);
  }

  private List<Curve> curves(CrossFit from) {
    return study.curves(
        optimal ->
            new FoldwiseRegime(
                plan.fold(),
                plan.folds(),
                rows -> optimal.ranking(Vectors.pick(from.effects(), rows))));
  }

  private double[] values(CrossFit from, double[] weights, List<Served> atWork) {
    double[] values = estimator.values(study.cohort(), weights, from.predictions(), atWork);
    return Vectors.append(values, Vectors.mean(study.cohort().outcome(), weights));
  }

  /** In the order that {@link Study} gives. */
  public double[] estimates() {
    return estimates.clone();
  }

  /** The held-out nuisance predictions and estimated effects. */
  public CrossFit crossFit() {
    return fit;
  }

  /** The covariance of the estimates by the influence function, for AIPW and TMLE. */
  public double[][] influenceCovariance() {
    InputException.require(
        estimator.hasInfluenceFunction(), "Only AIPW and TMLE have an influence function.");
    Cohort cohort = study.cohort();
    Scores scores = Scores.of(cohort, cohort.weight(), fit.predictions());
    if (StratifiedCovariance.suits(cohort, strata)) {
      double[] means =
          estimator == Estimator.AIPW
              ? estimates
              : Vectors.append(
                  scores.values(cohort.weight(), served), estimates[estimates.length - 1]);
      return StratifiedCovariance.of(cohort, scores, served, strata, means);
    }
    int[] rows = Vectors.range(cohort.size());
    return ScoreMoments.of(cohort, rows, scores.columns(served), estimates).covariance();
  }

  /** The estimates in bootstrap replicates, each of which refits the models and the chances. */
  public List<Bootstrap.Replicate<double[]>> replicates(int first, int count) {
    return resample(
        first,
        count,
        true,
        (refit, weights) -> {
          double[] values = values(refit, weights, Served.all(curves(refit), weights));
          for (int j = 0; j < values.length; j++) {
            if (Double.isNaN(values[j])) {
              values[j] = estimates[j];
              refit.incidents().addUnsupported(Role.PROPENSITY, 0);
            }
          }
          return values;
        });
  }

  /** How each estimate's chances of treatment were computed. */
  public List<Computation> computations() {
    return Curve.each(curves, Regime::computation);
  }

  /** The Monte Carlo standard error of each regime's estimate. */
  public double[] monteCarloErrors() {
    double[] weights = study.cohort().weight();
    return Curve.monteCarloErrors(curves, some -> values(fit, weights, Served.all(some, weights)));
  }

  /** The fitted laws of the cohort's population, or else of some newcomers. */
  public FittedLaws laws(@Nullable Newcomers newcomers) {
    if (newcomers != null) {
      EmptyCellException.check(newcomers, fit);
    }
    return laws(fit, study.cohort().weight(), newcomers);
  }

  private FittedLaws laws(CrossFit from, double[] weights, @Nullable Newcomers newcomers) {
    List<Curve> own = from == fit ? curves : curves(from);
    if (newcomers != null) {
      return FittedLaws.of(own, newcomers.law(from));
    }
    // Monte Carlo draws hold people whom a replicate left out, and need their predictions too.
    Predictions predictions = from == fit ? from.predictions() : plan.completed(from, weights);
    return FittedLaws.of(
        study.cohort(), weights, predictions, own, estimator.hasInfluenceFunction());
  }

  /**
   * A statistic of the fitted laws in bootstrap replicates.
   *
   * @param refit false to keep the models and only reweight the rows. That is valid for calibrated
   *     laws, as the influence function is, and works with any learner.
   */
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
      int first, int count, boolean refit, BiFunction<CrossFit, double[], T> statistic) {
    return Bootstrap.run(
        study.cohort(),
        first,
        count,
        seed,
        workers,
        (weights, own) -> {
          CrossFit from =
              refit ? plan.fit(weights, estimator.roles(), own, Workers.of(1), fit) : fit;
          return Bootstrap.Replicate.of(
              statistic.apply(from, weights), refit ? from.incidents() : new Incidents());
        });
  }

  /** Who is treated, how well the data support it, and the rule learned from all the rows. */
  public Report report() {
    Model model = fit.rule();
    OptimalCurve optimal = study.optimal();
    LearnedRule rule = model == null || optimal == null ? null : LearnedRule.of(model, optimal);
    return Report.of(study, fit, served, strata, rule);
  }
}
