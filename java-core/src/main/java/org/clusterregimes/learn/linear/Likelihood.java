package org.clusterregimes.learn.linear;

/** What {@link Newton} maximises, as a function of the rows' linear predictors. For one thread. */
public interface Likelihood {
  /** Writes the first derivative in each row's predictor, and minus the second. */
  void evaluate(double[] predictor, double[] residual, double[] curvature);

  /** Minus the log-likelihood, up to a constant. */
  double loss(double[] predictor);

  /**
   * Where rows are not separate terms, turns X' diag(curvature) X into the last evaluation's
   * Hessian.
   */
  default void couple(double[][] lowerTriangle) {}

  default boolean isQuadratic() {
    return false;
  }
}
