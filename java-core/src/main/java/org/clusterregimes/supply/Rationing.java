package org.clusterregimes.supply;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.run.Seed;
import org.clusterregimes.supply.several.Benefits;
import org.clusterregimes.supply.ward.Demand;
import org.clusterregimes.supply.ward.Precision;
import org.clusterregimes.supply.ward.Ward;
import org.clusterregimes.supply.ward.WardRegime;
import org.jspecify.annotations.Nullable;

/** Puts regimes under a {@link Scarcity}, in one population. Thread-safe. */
public final class Rationing {

  private final @Nullable Ward ward;

  private final List<Demand> demands;
  private final Demand demand;
  private final Precision precision;
  private final int folds;
  private final Seed seed;
  private final @Nullable Rationing earlier;
  private final Map<Regime, WardRegime> stated =
      Collections.synchronizedMap(new IdentityHashMap<>());

  Rationing(
      @Nullable Ward ward,
      List<Demand> demands,
      Precision precision,
      int folds,
      Seed seed,
      @Nullable Rationing earlier) {
    this.ward = ward;
    this.demands = demands;
    demand = demands.get(0);
    this.precision = precision;
    this.folds = folds;
    this.seed = seed;
    this.earlier = earlier;
  }

  /**
   * All stated regimes meet the same simulated people. A bootstrap replicate reuses the fit's
   * simulations.
   */
  public Regime stated(Regime regime) {
    if (demands.size() > 1) {
      if (!(regime instanceof Benefits benefits)) {
        throw new InputException(
            "A budget for several treatments needs each one's benefit, and not a ranking.");
      }
      return new Upgrades(benefits.stacked(), demands);
    }
    Ward own = ward;
    if (own == null) {
      return new Budget(regime, demand);
    }
    WardRegime simulated = earlier == null ? null : earlier.stated.get(regime);
    return simulated != null
        ? simulated.under(demand)
        : stated.computeIfAbsent(
            regime, key -> new WardRegime(own.stated(regime), demand, precision, seed));
  }

  /**
   * The best rule, which ranks by benefit for each unit of load. Each fold's is simulated on its
   * own stream, so that their errors average out.
   *
   * @param benefits NaN for the ineligible
   */
  public Regime learned(double[] benefits, boolean exhaust) {
    if (demands.size() > 1) {
      return new Upgrades(benefits, demands);
    }
    double first = ward != null && ward.isInRounds() ? 1 : 0;
    double[] index =
        Vectors.of(
            benefits.length,
            row -> Double.isNaN(benefits[row]) ? 0 : benefits[row] / demand.divisor(first, row));
    Regime ranking =
        exhaust
            ? Priority.of(List.of(index), row -> !Double.isNaN(benefits[row]))
            : Priority.ofPositive(index);
    if (ward == null) {
      return new Budget(ranking, demand);
    }
    return new WardRegime(
        exhaust ? ward.stated(ranking) : ward.learned(ranking, index, demand),
        demand,
        precision.sharedAmong(folds),
        seed.child(Arrays.hashCode(index)));
  }
}
