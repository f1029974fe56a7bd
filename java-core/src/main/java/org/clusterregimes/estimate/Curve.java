package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.BiFunction;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;

/** One regime, to be valued at each of several supplies. */
public record Curve(Regime regime, List<Supply> supplies) {
  /** One answer for each supply of each curve. */
  public static <T> List<T> each(List<Curve> curves, BiFunction<Regime, Supply, T> question) {
    return curves.stream()
        .flatMap(
            curve -> curve.supplies.stream().map(supply -> question.apply(curve.regime, supply)))
        .toList();
  }
}
