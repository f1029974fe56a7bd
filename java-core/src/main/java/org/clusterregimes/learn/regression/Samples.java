package org.clusterregimes.learn.regression;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Training;

/** Summaries and parts of a {@link Sample}. */
public final class Samples {
  private Samples() {}

  /** The sample of some training people, who are shown by these rows of the design. */
  public static Sample of(
      Training training, int[] people, Design design, int[] rows, double[] target, Family family) {
    return new Sample(
        design,
        rows,
        target,
        Vectors.pick(training.weights(), people),
        Vectors.pick(training.cohort().unit(), people),
        family);
  }

  public static double meanTarget(Sample sample) {
    return Vectors.mean(sample.target(), sample.weight());
  }

  /** The weights, rescaled to a mean of 1 so that a penalty does not depend on their scale. */
  public static double[] relativeWeight(Sample sample) {
    double[] weight = sample.weight();
    double mean = Vectors.sum(weight) / weight.length;
    return Vectors.of(weight.length, i -> weight[i] / mean);
  }

  public static Sample subset(Sample sample, int[] positions) {
    return new Sample(
        sample.design(),
        Vectors.pick(sample.rows(), positions),
        Vectors.pick(sample.target(), positions),
        Vectors.pick(sample.weight(), positions),
        Vectors.pick(sample.unit(), positions),
        sample.family());
  }

  /** Refuses a model that has no rows to learn from. The purpose names its rows. */
  public static void requireSome(boolean hasRows, String purpose) {
    InputException.require(
        hasRows,
        "The rows left for training include nobody "
            + purpose
            + ". Use fewer `folds`, a larger `burn_in`, or more data.");
  }
}
