package org.clusterregimes.regime.parity;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Chances;
import org.clusterregimes.regime.Draw;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.present.Plans;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class ParityTest {
  private static final int[] GROUP = {0, 0, 0, 1, 1, 1};
  private static final double[] SHARE = {0.1, 0.2, 0.1, 0.3, 0.15, 0.15};
  private static final double[] BENEFIT = {3, 1, -4, 2, -0.5, Double.NaN};
  private static final double[] UNTREATED = {0.1, 0.3, 0.9, 0.2, 0.6, 0.5};
  private static final double[] TREATED = {0.9, 0.5, 0.1, 0.7, 0.4, 0.5};

  private static Parity parity(boolean exhaust) {
    return new Parity(GROUP, BENEFIT, exhaust, SHARE);
  }

  /**
   * The mean benefit at the quantiles 0.5 to 0.75 is 0.1, and after them the second group has
   * nobody eligible.
   */
  @Test
  void groupsHaveEqualChancesAndStopTogether() {
    double[] chances = Vectors.of(6, parity(false).among(SHARE).chances(Supply.large(0.375)));
    assertArrayEquals(new double[] {1, 0.25, 0, 0.75, 0, 0}, chances, 1e-12);
    assertArrayEquals(
        new double[] {1, 1, 0, 1, 1, 0},
        Vectors.of(6, parity(false).among(SHARE).chances(Supply.large(1))),
        1e-12);
    double[] worse = {3, 1, -4, 2, -1, -2};
    assertArrayEquals(
        new double[] {1, 0.5, 0, 1, 0, 0},
        Vectors.of(6, new Parity(GROUP, worse, false, SHARE).among(SHARE).chances(Supply.large(1))),
        1e-12);
    assertArrayEquals(
        Vectors.filled(6, 1),
        Vectors.of(6, new Parity(GROUP, worse, true, SHARE).among(SHARE).chances(Supply.large(1))),
        1e-12);
  }

  @Test
  void aFiniteClustersChancesAndCountsAreThoseOfTheDeployedLottery() {
    Supply supply = Supply.finite(3, 2);
    Regime deployed = GroupQuantiles.of(parity(false).quantiles(), GROUP, BENEFIT);
    UniformRandomProvider random = new Seed(1).stream();
    int draws = 100_000;
    double[] served = new double[6];
    double[] counts = new double[4];
    for (int draw = 0; draw < draws; draw++) {
      int[] people = IntStream.range(0, 3).map(i -> Plans.pick(SHARE, random)).toArray();
      boolean[] treated =
          deployed.assign(List.of(people), 2, new Seed(1)).get(0).draw(random).treated();
      int events = 0;
      for (int i = 0; i < 3; i++) {
        served[people[i]] += treated[i] ? 1 / (3 * draws * SHARE[people[i]]) : 0;
        events += random.nextDouble() < (treated[i] ? TREATED : UNTREATED)[people[i]] ? 1 : 0;
      }
      counts[events] += 1.0 / draws;
    }
    Allocation allocation = parity(false).among(SHARE);
    assertArrayEquals(served, Vectors.of(6, allocation.chances(supply)), 0.02);
    assertArrayEquals(counts, allocation.counts(UNTREATED, TREATED, List.of(supply)).get(0), 0.006);
  }

  @Test
  void theDisplacementIsTheDerivativeOfTheValue() {
    double[] effects = Vectors.of(6, row -> TREATED[row] - UNTREATED[row]);
    List<Supply> supplies = List.of(Supply.finite(5, 2));
    Regime regime = new Parity(GROUP, new double[] {3, 1, -4, 2, -1, -2}, true, SHARE);
    Allocation allocation = regime.among(SHARE);
    double value = allocation.meanServed(effects, supplies)[0];
    for (int row = 0; row < 6; row++) {
      double[] moved = SHARE.clone();
      moved[row] += 1e-7;
      double influence =
          allocation.chances(supplies.get(0)).applyAsDouble(row) * effects[row]
              - value
              + allocation.displacements(effects, supplies).get(0).applyAsDouble(row);
      assertEquals(
          (regime.among(moved).meanServed(effects, supplies)[0] - value) / 1e-7, influence, 1e-5);
    }
  }

  @Test
  void newPeopleKeepTheirOrderWithinAGroupEvenBeyondTheData() {
    double[] benefit = {9, 5, 2, 1.5, 0, -7};
    double[] quantiles =
        new Parity(GROUP, new double[] {3, 1, -4, 2, -1, -2}, true, SHARE).quantiles();
    Draw draw = Chances.draw(GroupQuantiles.of(quantiles, new int[6], benefit), 6, new Seed(1));
    assertArrayEquals(new int[] {1, 2, 3, 4, 5, 6}, draw.rank());
  }
}
