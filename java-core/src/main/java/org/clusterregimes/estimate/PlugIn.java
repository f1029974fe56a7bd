package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.Function;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/** Statistics of the law that a fit estimates, such as outcome counts, with their replicates. */
public record PlugIn(Cohort cohort, Evaluation evaluation) {
  /** Fits the outcome model of a study. */
  public static PlugIn of(Study study, int folds, Seed seed, Workers workers) {
    return new PlugIn(study.cohort(), Evaluation.of(study, Estimator.PLUGIN, folds, seed, workers));
  }

  /** The rows as kinds of people, with their fitted means. */
  public Law law() {
    return lawOf(evaluation.crossFit(), cohort.weight());
  }

  /** A statistic of the law in each bootstrap replicate. */
  public <T> List<Bootstrap.Replicate<T>> replicates(int count, Function<Law, T> statistic) {
    return evaluation.resample(0, count, (fit, weights) -> statistic.apply(lawOf(fit, weights)));
  }

  private static Law lawOf(CrossFit fit, double[] weights) {
    return new Law(weights, fit.predictions().untreated(), fit.predictions().treated());
  }
}
