package org.clusterregimes.estimate.value;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Key;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.Trial;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.regime.Oracle;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Supply;
import org.junit.jupiter.api.Test;

class ValuesTest {
  private static final Supply SUPPLY = Supply.large(0.35);

  @Test
  void eachEstimatorFollowsItsFormula() {
    Known known = Known.draw(200, 1, false);
    double[] q = known.chances(0.35);
    double[] y = known.cohort().outcome();
    IntToDoubleFunction weight =
        row -> q[row] * known.inverse(1, row) + (1 - q[row]) * known.inverse(0, row);
    Map.of(
            Estimator.PLUGIN,
            known.mean(row -> q[row] * known.m1()[row] + (1 - q[row]) * known.m0()[row]),
            Estimator.IPW,
            known.mean(row -> weight.applyAsDouble(row) * y[row]) / known.mean(weight),
            Estimator.AIPW,
            known.mean(row -> q[row] * known.phi(1, row) + (1 - q[row]) * known.phi(0, row)))
        .forEach(
            (estimator, value) ->
                assertArrayEquals(
                    new double[] {value, known.mean(row -> y[row])},
                    known.fit(estimator, SUPPLY).estimates(),
                    1e-12));
  }

  @Test
  void targetingSolvesItsEquationOnTheOutcomesRange() {
    for (boolean binary : new boolean[] {true, false}) {
      Known known = Known.draw(200, 1, binary);
      double[] q = known.chances(0.35);
      double[] y = known.cohort().outcome();
      double low = StatUtils.min(y);
      double range = StatUtils.max(y) - low;
      BiFunction<Double, Double, Double> moved =
          (mean, shift) -> low + range / (1 + Math.exp(-shift) * (range / (mean - low) - 1));
      double shift = 0;
      for (double step = 4; step > 1e-13; step /= 2) {
        double now = shift;
        shift +=
            step
                * Math.signum(
                    known.mean(
                        row ->
                            q[row]
                                    * known.inverse(1, row)
                                    * (y[row] - moved.apply(known.m1()[row], now))
                                + (1 - q[row])
                                    * known.inverse(0, row)
                                    * (y[row] - moved.apply(known.m0()[row], now))));
      }
      double found = shift;
      assertEquals(
          known.mean(
              row ->
                  q[row] * moved.apply(known.m1()[row], found)
                      + (1 - q[row]) * moved.apply(known.m0()[row], found)),
          known.fit(Estimator.TMLE, SUPPLY).estimates()[0],
          1e-10);
    }
  }

  @Test
  void aShiftOfTheOddsIsFoundAtAnyScaleOrRunsOff() {
    assertEquals(9, OddsShift.ratio(new double[] {1}, new double[] {1e-30}, 0.9e-30), 1e-9);
    assertEquals(1, OddsShift.ratio(new double[] {3}, new double[] {0}, 0));
    assertEquals(0, OddsShift.ratio(new double[] {3}, new double[] {1}, 0), 1e-20);
  }

  @Test
  void aKnownLawHasItsValuesSharesAndThresholds() {
    Law law = new Law(Oracle.SHARE, Oracle.M0, Oracle.M1);
    List<Curve> curves = List.of(new Curve(Priority.of(3, 2, 1), List.of(SUPPLY)));
    assertArrayEquals(new double[] {0.625 + 0.2 * 0.4 + 0.15 * 0.1}, law.values(curves), 1e-12);
    assertArrayEquals(new double[] {0.35}, law.treatedShares(curves), 1e-12);
    assertArrayEquals(new double[] {2}, law.thresholds(curves));
    assertArrayEquals(new double[] {0}, law.monteCarloErrors(curves));
  }

  @Test
  void everyEstimateHasItsKey() {
    List<Key> keys = Trial.draw(20, 2, 1).study(new Glm(), true).keys();
    assertEquals(
        List.of("optimal", "optimal", "given 1", "given 1", "observed"),
        keys.stream().map(Key::regime).toList());
    assertEquals(3, keys.indexOf(new Key("given 1", Trial.SUPPLIES.get(1), Key.EVERYONE)));
  }
}
