package org.clusterregimes.regime;

/** A way of giving out a scarce treatment among the people in the rows of a cohort or law. */
public interface Regime {
  /**
   * The regime at work in a population made of the rows in proportion to their weights. A row of
   * weight zero competes with nobody, but still has a chance of treatment. So a bootstrap replicate
   * and the past of an online analysis are both just weights.
   */
  Allocation among(double[] weights);
}
