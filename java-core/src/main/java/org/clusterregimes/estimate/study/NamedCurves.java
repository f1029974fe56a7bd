package org.clusterregimes.estimate.study;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Key;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.supply.Rationing;
import org.jspecify.annotations.Nullable;

/** Curves in order, each under the name that its results carry. */
public record NamedCurves(List<String> names, List<Curve> curves) {
  /** Names the curves by their positions. */
  static NamedCurves numbered(List<Curve> curves) {
    return new NamedCurves(
        IntStream.rangeClosed(1, curves.size()).mapToObj(i -> "given " + i).toList(), curves);
  }

  /** The curves under a budget or a ward, if there is one. */
  public List<Curve> under(@Nullable Rationing rationing) {
    return rationing == null
        ? curves
        : curves.stream()
            .map(curve -> new Curve(rationing.stated(curve.regime()), curve.supplies()))
            .toList();
  }

  /** One key for each supply of each curve. */
  public List<Key> keys() {
    return IntStream.range(0, curves.size())
        .boxed()
        .flatMap(c -> keys(names.get(c), curves.get(c).supplies()))
        .toList();
  }

  static Stream<Key> keys(String regime, List<Supply> supplies) {
    return supplies.stream().map(supply -> new Key(regime, supply, Key.EVERYONE));
  }
}
