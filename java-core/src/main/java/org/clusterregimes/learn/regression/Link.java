package org.clusterregimes.learn.regression;

import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;

/** The arithmetic of a {@link Family}. */
public enum Link {
  IDENTITY,
  LOGIT;

  public static Link of(Family family) {
    return family == Family.GAUSSIAN ? IDENTITY : LOGIT;
  }

  public double mean(double predictor) {
    return this == IDENTITY ? predictor : 1 / (1 + Math.exp(-predictor));
  }

  public double predictor(double mean) {
    if (this == IDENTITY) {
      return mean;
    }
    double chance = Vectors.clamp(mean, 1e-6, 1 - 1e-6);
    return Math.log(chance / (1 - chance));
  }

  public double variance(double mean) {
    return this == IDENTITY ? 1 : mean * (1 - mean);
  }

  /** Minus the log-likelihood of one row, up to a constant. */
  public double loss(double target, double predictor) {
    if (this == IDENTITY) {
      return (target - predictor) * (target - predictor) / 2;
    }
    return Math.max(predictor, 0) - target * predictor + Math.log1p(Math.exp(-Math.abs(predictor)));
  }

  /** Turns predictors into means, in place. */
  public double[] toMeans(double[] predictors) {
    for (int i = 0; i < predictors.length; i++) {
      predictors[i] = mean(predictors[i]);
    }
    return predictors;
  }
}
