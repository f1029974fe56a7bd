package org.clusterregimes.learn;

import org.clusterregimes.data.Vectors;

/** How a regression links its predictor to its mean. */
public enum Family {
  GAUSSIAN,
  BINOMIAL;

  double mean(double predictor) {
    return this == GAUSSIAN ? predictor : 1 / (1 + Math.exp(-predictor));
  }

  double link(double mean) {
    if (this == GAUSSIAN) {
      return mean;
    }
    double chance = Vectors.clamp(mean, 1e-6, 1 - 1e-6);
    return Math.log(chance / (1 - chance));
  }

  double variance(double mean) {
    return this == GAUSSIAN ? 1 : mean * (1 - mean);
  }

  /** Minus the log-likelihood of one row, up to a constant. */
  double loss(double target, double predictor) {
    if (this == GAUSSIAN) {
      return (target - predictor) * (target - predictor) / 2;
    }
    return Math.max(predictor, 0) - target * predictor + Math.log1p(Math.exp(-Math.abs(predictor)));
  }

  /** Turns predictors into means, in place. */
  double[] toMeans(double[] predictors) {
    for (int i = 0; i < predictors.length; i++) {
      predictors[i] = mean(predictors[i]);
    }
    return predictors;
  }
}
