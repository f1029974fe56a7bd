package org.clusterregimes.regime.population;

import java.util.List;
import org.clusterregimes.data.InputException;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Seed;

/**
 * A regime that gives chances in a population, and neither counts nor particular people's fates.
 */
public interface PopulationOnly extends Regime {
  @Override
  default List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
    throw new UnsupportedOperationException(
        "Particular people are served from the units that are free.");
  }

  @Override
  default int[] kinds() {
    throw new UnsupportedOperationException("Its clusters cannot be listed.");
  }

  /** Its allocation. */
  interface Uncounted extends Allocation {
    @Override
    default List<double[]> counts(double[] untreated, double[] treated, List<Supply> supplies) {
      throw new InputException("Counts need a fixed number of units of one treatment.");
    }
  }
}
