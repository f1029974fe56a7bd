package org.clusterregimes.supply;

import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Mixture;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.supply.ward.Demand;
import org.clusterregimes.supply.ward.Loaded;

/** A regime that serves its queue until the money runs out. */
record Budget(Regime regime, Demand demand) implements Loaded {
  @Override
  public Allocation among(double[] weights) {
    if (regime instanceof Mixture mixture) {
      return new Mixture(
              mixture.regimes().stream().<Regime>map(part -> new Budget(part, demand)).toList(),
              mixture.chance())
          .among(weights);
    }
    return Spending.of(regime, weights, demand.burden(), Vectors.sum(weights));
  }

  @Override
  public boolean corrects() {
    return !demand.burden().isKnown();
  }
}
