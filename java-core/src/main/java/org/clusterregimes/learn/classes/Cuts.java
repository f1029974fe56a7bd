package org.clusterregimes.learn.classes;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.features.Quantiles;

/**
 * Where a numeric feature may be cut: at the roundest number within each 64th of its values.
 *
 * @param conditions in increasing order, each of which parts the values differently
 * @param fineness for each, by how many powers of ten its last digit is finer than the values'
 *     spread
 */
record Cuts(List<Condition> conditions, double[] fineness) {
  private static final int CELLS = 64;
  private static final int MOST_DIGITS = 14;

  private record Round(double value, double unit) {}

  static Cuts of(int feature, double[] values) {
    double[] sorted = Vectors.sorted(values);
    double[] marks = Quantiles.atMost(sorted, Vectors.of(CELLS + 1, k -> (double) k / CELLS));
    double spread =
        sorted[(int) (0.84 * (sorted.length - 1))] / 2
            - sorted[(int) (0.16 * (sorted.length - 1))] / 2;
    TreeMap<Integer, Map.Entry<Condition, Double>> byCount = new TreeMap<>();
    for (int k = 1; k < marks.length; k++) {
      double low = marks[k - 1];
      double high = marks[k];
      // A round value of the data is a candidate on either side, and must not hide those between.
      for (Round round :
          List.of(
              roundest(low, high),
              roundest(Math.nextUp(low), high),
              roundest(low, Math.nextDown(high)))) {
        for (boolean inclusive : new boolean[] {false, true}) {
          Condition condition = new Condition(feature, round.value, inclusive, new int[0]);
          int count = countWhere(sorted, condition);
          if (count > 0 && count < sorted.length) {
            byCount.merge(
                count,
                Map.entry(condition, round.unit),
                (old, other) -> other.getValue() > old.getValue() ? other : old);
          }
        }
      }
    }
    return new Cuts(
        byCount.values().stream().map(Map.Entry::getKey).toList(),
        byCount.values().stream()
            .mapToDouble(cut -> Math.max(0, Math.log10(spread / cut.getValue())))
            .toArray());
  }

  /** The multiple of the largest 1 or 5 times a power of ten that lies in the range. */
  private static Round roundest(double low, double high) {
    if (low <= 0 && high >= 0) {
      return new Round(0, Double.MAX_VALUE);
    }
    int top = (int) Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high)))) + 1;
    BigDecimal middle = BigDecimal.valueOf(low / 2 + high / 2);
    for (int step = 0; step < 2 * MOST_DIGITS; step++) {
      BigDecimal unit =
          BigDecimal.valueOf(step % 2 == 0 ? 10 : 5).scaleByPowerOfTen(top - 1 - step / 2);
      double value = middle.divide(unit, 0, RoundingMode.HALF_EVEN).multiply(unit).doubleValue();
      if (value >= low && value <= high) {
        return new Round(value, unit.doubleValue());
      }
    }
    return new Round(high, Math.ulp(high));
  }

  private static int countWhere(double[] sorted, Condition condition) {
    return firstThat(sorted.length, i -> !condition.holds(sorted[i]));
  }

  /** The number of the cuts that a value is beyond. */
  int slot(double value) {
    return firstThat(conditions.size(), k -> conditions.get(k).holds(value));
  }

  private static int firstThat(int length, IntPredicate fromSomePointOn) {
    int low = 0;
    for (int high = length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (fromSomePointOn.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
