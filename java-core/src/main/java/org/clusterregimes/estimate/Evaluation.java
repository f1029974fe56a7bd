package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.Function;
import org.clusterregimes.estimate.fit.CrossFitted;
import org.clusterregimes.estimate.fit.LawSource;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.regime.Computation;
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
  private final Analysis analysis;
  private final CrossFitted fit;

  private Evaluation(Analysis analysis, CrossFitted fit) {
    this.analysis = analysis;
    this.fit = fit;
  }

  /** Fits the study. One fold means no cross-fitting. */
  public static Evaluation of(
      Study study, Estimator estimator, int folds, Seed seed, Workers workers) {
    return of(study, estimator, folds, 1, seed, workers);
  }

  /** The same, averaged over several random divisions into folds, so that the seed matters less. */
  public static Evaluation of(
      Study study, Estimator estimator, int folds, int repeats, Seed seed, Workers workers) {
    Analysis analysis = Analysis.of(study);
    return new Evaluation(
        analysis, new CrossFitted(analysis, estimator, folds, repeats, seed, workers));
  }

  /** One for each of {@link Study#keys}. */
  public double[] estimates() {
    return fit.estimates();
  }

  /** The held-out nuisance predictions and estimated effects, in the first division. */
  public CrossFit crossFit() {
    return fit.crossFit();
  }

  /** The covariance of the estimates by the influence function, for AIPW and TMLE. */
  public double[][] influenceCovariance() {
    return fit.influenceCovariance();
  }

  /** The estimates in bootstrap replicates, each of which refits the models and the chances. */
  public List<Bootstrap.Replicate<double[]>> replicates(int first, int count) {
    return fit.reweighted().replicates(first, count, new IncidentLog());
  }

  /** How each estimate's chances of treatment were computed. */
  public List<Computation> computations() {
    return analysis.computations();
  }

  /** The Monte Carlo standard error of each regime's estimate. */
  public double[] monteCarloErrors() {
    return fit.monteCarloErrors();
  }

  /** The fitted laws of the cohort's population, or else of some newcomers. */
  public FittedLaws laws(@Nullable Newcomers newcomers) {
    return fit.laws(source(newcomers));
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
    return fit.reweighted(source(newcomers), refit, statistic)
        .replicates(first, count, new IncidentLog());
  }

  /** Who is treated, how well the data support it, and the rule to apply to new people. */
  public Report report() {
    return fit.findings().toReport();
  }

  private LawSource source(@Nullable Newcomers newcomers) {
    return newcomers == null ? fit.population(List.of()) : fit.present(newcomers, null);
  }
}
