package org.clusterregimes.regime.curve;

/** The chance of treatment w(u) at rank quantile u. It falls from 1 to 0 along the queue. */
public interface TreatmentCurve {
  double at(double quantile);

  /** The mean of w between two quantiles, which is w itself where they are equal. */
  double mean(double from, double to);

  /** Before this quantile w is 1. */
  double fallStart();

  /** After this quantile w is 0. */
  double fallEnd();

  /** The standard deviation of the quantile at which the units run out. */
  double spread();
}
