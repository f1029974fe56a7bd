package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.Function;
import org.clusterregimes.estimate.fit.CrossFitted;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.learn.CrossFit;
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
    Analysis analysis = Analysis.of(study);
    return new Evaluation(analysis, new CrossFitted(analysis, estimator, folds, seed, workers));
  }

  /** One for each of {@link Study#keys}. */
  public double[] estimates() {
    return fit.estimates();
  }

  /** The held-out nuisance predictions and estimated effects. */
  public CrossFit crossFit() {
    return CrossFit.of(fit.heldOut());
  }

  /** The covariance of the estimates by the influence function, for AIPW and TMLE. */
  public double[][] influenceCovariance() {
    return fit.influenceCovariance();
  }

  /** The estimates in bootstrap replicates, each of which refits the models and the chances. */
  public List<Bootstrap.Replicate<double[]>> replicates(int first, int count) {
    return fit.replicates(first, count);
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
    return fit.laws(newcomers);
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
    return fit.lawReplicates(first, count, refit, newcomers, statistic);
  }

  /** Who is treated, how well the data support it, and the rule to apply to new people. */
  public Report report() {
    return fit.report();
  }
}
