package org.clusterregimes.bridge;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;

/** Builds regimes and supplies from what R sent. A regime's parts share the prefix of its name. */
final class RegimeReader {
  private final Bundle input;
  private final Map<Double, Supply> supplies = new HashMap<>();

  RegimeReader(Request request) {
    input = request.input();
  }

  List<Curve> curves() {
    return numbered("regime.", ".kind").stream()
        .map(name -> new Curve(regime(name), supplies(name + ".capacity")))
        .toList();
  }

  List<Supply> supplies(String name) {
    double size = input.number("cluster_size");
    return Arrays.stream(input.numbers(name))
        .mapToObj(
            capacity ->
                supplies.computeIfAbsent(
                    capacity,
                    key ->
                        Double.isInfinite(size)
                            ? Supply.large(key)
                            : Supply.finite((int) size, key.intValue())))
        .toList();
  }

  private Regime regime(String name) {
    return switch (input.text(name + ".kind")) {
      case "lottery" -> Priority.lottery(input.integer(name + ".rows"));
      case "priority" -> priority(name);
      default -> throw new InputException("The regime is of an unknown kind.");
    };
  }

  private Regime priority(String name) {
    double[] eligible = input.has(name + ".eligible") ? input.numbers(name + ".eligible") : null;
    return Priority.of(
        numbered(name + ".score.", "").stream().map(input::numbers).toList(),
        row -> eligible == null || eligible[row] != 0);
  }

  /** The names prefix1, prefix2 and so on, for as long as the input has them with the suffix. */
  private List<String> numbered(String prefix, String suffix) {
    return IntStream.iterate(1, i -> input.has(prefix + i + suffix), i -> i + 1)
        .mapToObj(i -> prefix + i)
        .toList();
  }
}
