package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Simulation;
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

  /** The Monte Carlo standard errors of the curves' values: zero where nothing was sampled. */
  static double[] monteCarloErrors(List<Curve> curves, Function<List<Curve>, double[]> values) {
    List<Computation> ways = each(curves, Regime::computation);
    if (ways.stream().noneMatch(Computation::isSampled)) {
      return new double[ways.size()];
    }
    double[] error =
        Simulation.error(
            part ->
                values.apply(
                    curves.stream()
                        .map(
                            curve ->
                                new Curve(
                                    curve.regime.fromDraws(part, Simulation.PARTS), curve.supplies))
                        .toList()));
    return Vectors.of(ways.size(), j -> ways.get(j).isSampled() ? error[j] : 0);
  }
}
