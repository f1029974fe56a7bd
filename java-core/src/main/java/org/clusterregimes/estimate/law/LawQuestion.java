package org.clusterregimes.estimate.law;

import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.learn.Learner;

/**
 * How to estimate a statistic of a fit's law, such as its counts, and how to resample it.
 *
 * @param refit whether a replicate refits the models, or only reweights the rows
 */
public record LawQuestion(Estimator estimator, int folds, int replicates, boolean refit) {
  private static final int USUAL_REPLICATES = 500;
  private static final int USUAL_FOLDS = 5;

  /**
   * For a cluster drawn from the population. A doubly robust fit's law is calibrated, so where the
   * fit used the influence function, reweighting is enough.
   *
   * @param folds the fit's, or 0 if it had none, as an online fit has not
   * @param replicates the fit's
   */
  public static LawQuestion aboutPopulation(Estimator fitted, int folds, int replicates) {
    boolean robust = fitted.hasInfluenceFunction();
    boolean reweight = robust && replicates == 0;
    return new LawQuestion(
        robust ? Estimator.AIPW : Estimator.PLUGIN,
        folds == 0 ? USUAL_FOLDS : folds,
        reweight ? USUAL_REPLICATES : replicates,
        !reweight);
  }

  /**
   * For the people present, of whom only the outcome model can speak. Refitting a flexible one is
   * slow and misses its bias, so that is done only if the fit did it.
   */
  public static LawQuestion aboutPresent(Estimator fitted, int replicates, Learner outcome) {
    boolean usual = fitted.hasInfluenceFunction() && replicates == 0 && !outcome.isFlexible();
    return new LawQuestion(Estimator.PLUGIN, 1, usual ? USUAL_REPLICATES : replicates, true);
  }
}
