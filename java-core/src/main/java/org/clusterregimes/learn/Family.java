package org.clusterregimes.learn;

/** How a regression links its predictor to its mean. */
public enum Family {
  GAUSSIAN,
  BINOMIAL
}
