package org.clusterregimes.regime;

import java.util.List;
import org.clusterregimes.run.Seed;

/**
 * A way of giving out a scarce treatment among the people in the rows of a cohort or law. It
 * answers for a population, through {@link #among}, and for particular people, through {@link
 * #assign}. Estimators ask nothing else, so a new regime is one new class. Thread-safe.
 */
public interface Regime {
  /**
   * The regime at work in a population made of the rows in proportion to their weights. A row of
   * weight zero competes with nobody, but still has a chance of treatment. So a bootstrap replicate
   * and the past of an online analysis are both just weights.
   */
  Allocation among(double[] weights);

  /**
   * What happens in each of some clusters. They come in a batch, as a user's function may be slow
   * to reach.
   *
   * @param clusters the rows of the people present in each, which may repeat
   * @param seed for a regime that makes its own random choices
   */
  List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed);

  /** For each row, a number from 0 that it shares with the rows which the regime treats alike. */
  int[] kinds();

  /** Whether a person's position in the cluster can matter. */
  default boolean isOrdered() {
    return false;
  }

  /** How {@link #among} computes its answers for a supply. */
  default Computation computation(Supply supply) {
    return Computation.CLOSED_FORM;
  }

  /**
   * The regime as computed from one of several equal parts of its Monte Carlo draws, if it has any.
   * The spread of a result over the parts gives its Monte Carlo error.
   */
  default Regime fromDraws(int part, int parts) {
    return this;
  }
}
