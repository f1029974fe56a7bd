package org.clusterregimes.supply.ward;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.curve.GridCurve;
import org.clusterregimes.regime.curve.StoppedCurve;
import org.clusterregimes.regime.curve.TreatmentCurve;

/** The curves of a cluster for each number of free beds, made once and shared. Thread-safe. */
public final class RoundCurves {
  static final int CELLS = 512;

  private final int size;
  private final Map<Integer, Supply> supplies = new ConcurrentHashMap<>();
  private final Map<Integer, double[]> grids = new ConcurrentHashMap<>();

  public RoundCurves(int size) {
    this.size = size;
  }

  int size() {
    return size;
  }

  Supply supply(int free) {
    return supplies.computeIfAbsent(free, key -> Supply.finite(size, free));
  }

  /** w at the ends of equal cells of the queue. */
  double[] grid(int free) {
    return grids.computeIfAbsent(
        free, key -> Vectors.of(CELLS + 1, k -> supply(free).curve().at((double) k / CELLS)));
  }

  /** The supply of a cluster that meets a random number of free beds. */
  Supply mixed(double[] state, double stop) {
    int[] possible = Vectors.where(state.length, free -> state[free] > 0);
    TreatmentCurve curve =
        possible.length == 1
            ? supply(possible[0]).curve()
            : GridCurve.of(
                Vectors.combination(
                    Vectors.pick(state, possible),
                    Arrays.stream(possible).mapToObj(this::grid).toList()),
                0.5 / Math.sqrt(size));
    return Supply.of(size, 0, stop < 1 ? new StoppedCurve(curve, stop) : curve);
  }
}
