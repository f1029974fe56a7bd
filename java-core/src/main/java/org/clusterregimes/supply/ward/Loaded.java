package org.clusterregimes.supply.ward;

import java.util.List;
import org.clusterregimes.data.InputException;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Seed;

/**
 * A regime whose chances rest on modelled loads, for a population only. The mean of its r is not
 * zero: it corrects the value for the error in those loads.
 */
public interface Loaded extends Regime {
  @Override
  default List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
    throw new UnsupportedOperationException(
        "Particular people are served from the units that are free.");
  }

  @Override
  default int[] kinds() {
    throw new UnsupportedOperationException("Its clusters cannot be listed.");
  }

  /** Its allocation, which has no counts. */
  interface Uncounted extends Allocation {
    @Override
    default List<double[]> counts(double[] untreated, double[] treated, List<Supply> supplies) {
      throw new InputException("Counts need a fixed number of units, and not a budget or a ward.");
    }
  }
}
