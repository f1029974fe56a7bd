package org.clusterregimes.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Supply;

/** A curve at work in one population. */
record Served(Allocation allocation, List<Supply> supplies) {
  static List<Served> all(List<Curve> curves, double[] weights) {
    return curves.stream()
        .map(curve -> new Served(curve.regime().among(weights), curve.supplies()))
        .toList();
  }

  /** One number for each supply of each curve. */
  static double[] each(List<Served> curves, BiFunction<Allocation, Supply, Double> measure) {
    return curves.stream()
        .flatMap(curve -> curve.supplies.stream().map(s -> measure.apply(curve.allocation, s)))
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  /** The population mean of q times the values, for each supply of each curve. */
  static double[] means(List<Served> curves, double[] values) {
    return curves.stream()
        .flatMapToDouble(
            curve -> Arrays.stream(curve.allocation.meanServed(values, curve.supplies)))
        .toArray();
  }

  /** The mean of what each row has under the arm that it is sent to. */
  static double[] mixed(
      List<Served> curves, double[] weights, double[] ifUntreated, double[] ifTreated) {
    double base = Vectors.mean(ifUntreated, weights);
    double[] gains = means(curves, Vectors.of(weights.length, i -> ifTreated[i] - ifUntreated[i]));
    return Vectors.of(gains.length, j -> base + gains[j]);
  }

  /** The chances of treatment under each supply of each curve. */
  static List<IntToDoubleFunction> chances(List<Served> curves) {
    return curves.stream()
        .flatMap(curve -> curve.supplies.stream().map(curve.allocation::chances))
        .toList();
  }
}
