package org.clusterregimes.learn;

import org.clusterregimes.run.Seed;

/** A way to fit a regression. It reads only the sample's rows, and is thread-safe. */
public interface Learner {
  Model fit(Sample sample, Seed seed);

  /** Fits a reweighted part of the sample that gave the earlier model, which may speed it up. */
  default Model refit(Sample sample, Seed seed, Model earlier) {
    return fit(sample, seed);
  }

  /** Whether it adapts its shape to the data, rather than taking the design as the whole model. */
  default boolean isFlexible() {
    return true;
  }

  /** A version of this learner whose {@link Model#predictTraining} does not echo the targets. */
  default Learner forTrainingPredictions() {
    return this;
  }
}
