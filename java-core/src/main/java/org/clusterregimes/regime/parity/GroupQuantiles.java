package org.clusterregimes.regime.parity;

import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.run.Seed;

/**
 * A {@link Parity} regime for new people, who are placed among their group's people in the data.
 */
public record GroupQuantiles(Places places) implements Regime {
  /** Quantiles are kept to this fineness, and a narrower stretch counts as a point. */
  private static final double FINE = 1e-3;

  /** Orders those who lie beyond anyone in the data, and moves them past nobody else. */
  private static final double BEYOND = 1e-9;

  private static final double NEVER = 2;

  /**
   * Saved fits hold this, so its layout never changes: the stop, and then for each group a count,
   * and that many values of minus the benefit in increasing order, their stretches' starts, and
   * their ends.
   */
  static double[] encode(Places places, int[] group, double[] benefit) {
    List<double[]> parts = new ArrayList<>(List.of(new double[] {places.stop()}));
    Grouping groups = Grouping.of(Vectors.range(group.length), group);
    for (int g = 0; g < groups.count(); g++) {
      TreeMap<Double, Integer> rows = new TreeMap<>();
      for (int row : groups.members(g)) {
        double low = places.low()[row];
        if (!Double.isNaN(benefit[row])
            && (low == 0 || Math.floor(places.high()[row] / FINE) > Math.floor(low / FINE))) {
          rows.put(0.0 - benefit[row], row);
        }
      }
      int[] kept = rows.values().stream().mapToInt(Integer::intValue).toArray();
      parts.addAll(
          List.of(
              new double[] {kept.length},
              Vectors.of(kept.length, k -> 0.0 - benefit[kept[k]]),
              Vectors.pick(places.low(), kept),
              Vectors.pick(places.high(), kept)));
    }
    return parts.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** Takes each person's group, and benefit, which is NaN for the ineligible. */
  public static Regime of(double[] encoded, int[] group, double[] benefit) {
    DoubleBuffer in = DoubleBuffer.wrap(encoded);
    Places places =
        new Places(
            Vectors.filled(group.length, NEVER), Vectors.filled(group.length, NEVER), in.get());
    for (int g = 0; in.hasRemaining(); g++) {
      int count = (int) in.get();
      double[] values = Vectors.of(count, k -> in.get());
      double[] low = Vectors.of(count, k -> in.get());
      double[] high = Vectors.of(count, k -> in.get());
      for (int i = 0; i < group.length; i++) {
        if (group[i] == g && count > 0 && !Double.isNaN(benefit[i])) {
          int found = Arrays.binarySearch(values, 0.0 - benefit[i]);
          boolean tied = found >= 0 && high[found] - low[found] > FINE;
          places.low()[i] = tied ? low[found] : point(-benefit[i], found, values, low, high);
          places.high()[i] = tied ? high[found] : places.low()[i];
        }
      }
    }
    return new GroupQuantiles(places);
  }

  private static double point(
      double value, int found, double[] values, double[] low, double[] high) {
    if (found >= 0) {
      return (low[found] + high[found]) / 2;
    }
    int next = -found - 1;
    if (next == 0 || next == values.length) {
      double past = Math.atan(value - values[Math.max(0, next - 1)]) / Math.PI;
      return next == 0 ? BEYOND * (past + 0.5) : high[next - 1] + BEYOND * (past - 0.5);
    }
    double along = (value - values[next - 1]) / (values[next] - values[next - 1]);
    return high[next - 1] + along * (low[next] - high[next - 1]) + BEYOND * (along - 0.5);
  }

  @Override
  public Allocation among(double[] weights) {
    throw new UnsupportedOperationException("New people are never a population.");
  }

  @Override
  public List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
    return places.assign(clusters, capacity);
  }

  @Override
  public int[] kinds() {
    return places.kinds();
  }
}
