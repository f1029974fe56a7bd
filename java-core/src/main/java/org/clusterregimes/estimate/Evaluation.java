package org.clusterregimes.estimate;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.EffectLearning;
import org.clusterregimes.learn.Role;
import org.clusterregimes.regime.FoldwiseRegime;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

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
  private final List<Served> served;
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
    EmptyCellException.check(study, estimator);
    EffectLearning learning = optimal == null ? null : optimal.learning();
    plan = CrossFit.Plan.of(cohort, study.nuisances(), learning, folds, seed.child("folds"));
    // Even the plug-in fits the propensity once, because positivity is judged by it.
    Set<Role> roles = EnumSet.of(Role.PROPENSITY);
    roles.addAll(estimator.roles());
    fit = plan.fit(cohort.weight(), roles, seed.child("fit"), workers, null);
    served = serve(fit, cohort.weight());
    estimates = values(fit, cohort.weight(), served);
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

  private List<Served> serve(CrossFit from, double[] weights) {
    return Served.all(study.curves(optimal -> foldwise(optimal, from.effects())), weights);
  }

  private Regime foldwise(OptimalCurve optimal, double[] effects) {
    int[] fold = plan.fold();
    return new FoldwiseRegime(
        fold,
        IntStream.range(0, plan.folds())
            .mapToObj(f -> Vectors.where(fold.length, row -> fold[row] == f))
            .map(rows -> optimal.ranking(Vectors.pick(effects, rows)))
            .toList());
  }

  private double[] values(CrossFit from, double[] weights, List<Served> curves) {
    double[] values = estimator.values(study.cohort(), weights, from.predictions(), curves);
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
    int[] rows = IntStream.range(0, cohort.size()).toArray();
    return ScoreMoments.of(cohort, rows, scores.columns(served), estimates).covariance();
  }

  /** The estimates in bootstrap replicates, each of which refits the models and the chances. */
  public List<Bootstrap.Replicate<double[]>> replicates(int first, int count) {
    return resample(
        first,
        count,
        (refit, weights) -> {
          double[] values = values(refit, weights, serve(refit, weights));
          for (int j = 0; j < values.length; j++) {
            if (Double.isNaN(values[j])) {
              values[j] = estimates[j];
              refit.incidents().addUnsupported(Role.PROPENSITY, 0);
            }
          }
          return values;
        });
  }

  /** Any statistic of the fit and its population, in bootstrap replicates. */
  <T> List<Bootstrap.Replicate<T>> resample(
      int first, int count, BiFunction<CrossFit, double[], T> statistic) {
    return Bootstrap.run(
        study.cohort(),
        first,
        count,
        seed,
        workers,
        (weights, own) -> {
          CrossFit refit = plan.fit(weights, estimator.roles(), own, Workers.of(1), fit);
          return Bootstrap.Replicate.of(statistic.apply(refit, weights), refit.incidents());
        });
  }

  /** Who is treated, how well the data support it, and the rule learned from all the rows. */
  public Report report() {
    OptimalCurve optimal = study.optimal();
    LearnedRule rule = null;
    if (optimal != null) {
      rule = LearnedRule.fit(optimal, study.cohort(), fit.predictions(), seed.child("rule"));
    }
    return Report.of(study, fit, served, rule);
  }
}
