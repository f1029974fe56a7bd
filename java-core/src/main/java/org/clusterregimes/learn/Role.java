package org.clusterregimes.learn;

/** What a regression is for. */
public enum Role {
  OUTCOME,
  PROPENSITY,
  EFFECT
}
