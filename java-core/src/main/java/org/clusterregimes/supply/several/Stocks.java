package org.clusterregimes.supply.several;

import java.util.ArrayList;
import java.util.List;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.curve.LabelledCurve;
import org.clusterregimes.regime.curve.TreatmentCurve;

/**
 * The supply of each of several treatments. As a curve, it is the chance of getting any of them.
 *
 * @param capacities each treatment's own
 * @param together for each treatment, the supply of it and those before it
 */
public record Stocks(double[] capacities, List<Supply> together) implements LabelledCurve {
  /** Capacities that come to more than the cluster leave the last treatments' unused. */
  public static Supply of(double clusterSize, double... capacities) {
    List<Supply> together = new ArrayList<>();
    double sum = 0;
    for (double capacity : capacities) {
      InputException.require(capacity >= 0, "A capacity must not be negative.");
      sum += capacity;
      together.add(
          Double.isInfinite(clusterSize)
              ? Supply.large(Math.min(1, sum))
              : Supply.finite((int) clusterSize, (int) Math.min(clusterSize, sum)));
    }
    return Supply.of(clusterSize, sum, new Stocks(capacities, together));
  }

  /** A plain supply stands for that much of each treatment. */
  static Stocks in(Supply supply, int treatments) {
    return supply.curve() instanceof Stocks stocks
        ? stocks
        : in(of(supply.clusterSize(), Vectors.filled(treatments, supply.capacity())), treatments);
  }

  @Override
  public TreatmentCurve shape() {
    return together.get(together.size() - 1).curve();
  }
}
