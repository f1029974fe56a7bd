package org.clusterregimes.supply.ward;

import org.clusterregimes.regime.population.PopulationOnly;

/**
 * A regime whose chances rest on modelled loads, for a population only. The mean of its r is not
 * zero: it corrects the value for the error in those loads.
 */
public interface Loaded extends PopulationOnly {
  /** False if the loads are known, which leaves nothing to correct. */
  default boolean corrects() {
    return true;
  }
}
