package org.clusterregimes.regime;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** All that an estimator may ask of a regime in one population. Thread-safe. */
public interface Allocation {
  /** Each row's chance of treatment: q, the paper's q*(1 | l). */
  IntToDoubleFunction chances(Supply supply);

  /** The population mean of q times the values, for each supply. */
  double[] meanServed(double[] values, List<Supply> supplies);

  /**
   * For each supply, how one more person like a row changes the value by competing with others for
   * the units: r less its mean. It is the part of the influence function due to estimating q.
   *
   * @param effects unbiased but noisy estimates D of each row's effect
   */
  List<IntToDoubleFunction> displacements(double[] effects, List<Supply> supplies);

  /** For each finite supply, the chances of 0 to n events, given each row's risk in each arm. */
  List<double[]> counts(double[] untreatedRisk, double[] treatedRisk, List<Supply> supplies);

  /**
   * A label from 0 for each row, shared only by rows with the same chances and displacements at all
   * these supplies. It lets an estimator save time, and may be null.
   */
  default int @Nullable [] strata(List<Supply> supplies) {
    return null;
  }

  /** The score at which the units run out, or NaN where no fixed score decides. */
  default double threshold(Supply supply) {
    return Double.NaN;
  }

  /** Whether sampling error could move the end of the units across the edge of a tied group. */
  default boolean isNearKink(Supply supply) {
    return false;
  }
}
