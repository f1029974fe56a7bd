package org.clusterregimes.supply.several;

import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.population.PopulationOnly;

/**
 * A regime that gives each treatment where it adds most. Under capacities that is a {@link Market}.
 *
 * @param stacked each row's benefit from each treatment, or NaN for the ineligible
 * @param exhaust whether to use every place, even on people whom it harms
 */
public record Benefits(double[] stacked, int treatments, boolean exhaust)
    implements PopulationOnly {
  public Market market() {
    return new Market(stacked, treatments, exhaust);
  }

  @Override
  public Allocation among(double[] weights) {
    return market().among(weights);
  }
}
