package org.clusterregimes.regime.table;

import static org.clusterregimes.regime.Oracle.M0;
import static org.clusterregimes.regime.Oracle.M1;
import static org.clusterregimes.regime.Oracle.SHARE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Chances;
import org.clusterregimes.regime.Clusters;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.Policy;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Simulation;
import org.clusterregimes.regime.Split;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.Tabulated;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

/** A ranking that is disguised as a policy must be sampled, and has a closed form to agree with. */
class MonteCarloTest {
  private static final Simulation SIMULATION = new Simulation(4000, new Seed(1));
  private static final Supply SUPPLY = Supply.finite(10, 3);

  private record Disguised(Regime regime) implements Policy {
    @Override
    public List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed) {
      return regime.assign(clusters, capacity, seed);
    }

    @Override
    public int[] kinds() {
      return regime.kinds();
    }

    @Override
    public boolean isOrdered() {
      return true;
    }
  }

  @Test
  void drawsServeTheirOwnPopulationAndANearbyOne() {
    Regime exact = Priority.of(3, 2, 1);
    Regime sampled = Tabulated.of(new Disguised(exact), SHARE, SIMULATION);
    assertEquals(Computation.MONTE_CARLO, sampled.computation(SUPPLY));
    for (double[] share : List.of(SHARE, new double[] {0.23, 0.3, 0.47})) {
      assertArrayEquals(
          Vectors.of(3, exact.among(share).chances(SUPPLY)),
          Vectors.of(3, sampled.among(share).chances(SUPPLY)),
          0.015);
      assertArrayEquals(
          exact.among(share).counts(M0, M1, List.of(SUPPLY)).get(0),
          sampled.among(share).counts(M0, M1, List.of(SUPPLY)).get(0),
          0.001);
    }
    double[] error =
        Simulation.error(
            part ->
                sampled
                    .fromDraws(part, Simulation.PARTS)
                    .among(SHARE)
                    .meanServed(M0, List.of(SUPPLY)));
    double miss =
        sampled.among(SHARE).meanServed(M0, List.of(SUPPLY))[0]
            - exact.among(SHARE).meanServed(M0, List.of(SUPPLY))[0];
    assertTrue(error[0] > 1e-4 && error[0] < 0.003 && Math.abs(miss) < 3 * error[0]);
  }

  @Test
  void withManyKindsOnlyAveragesAreAccurate() {
    double[] score = Vectors.of(200, row -> row / 200.0);
    double[] weights = Vectors.filled(200, 1);
    Regime sampled = Tabulated.of(new Disguised(Priority.of(score)), weights, SIMULATION);
    assertEquals(Computation.THIN_MONTE_CARLO, sampled.computation(SUPPLY));
    assertArrayEquals(
        Priority.of(score).among(weights).meanServed(score, List.of(SUPPLY)),
        sampled.among(weights).meanServed(score, List.of(SUPPLY)),
        0.002);
  }

  @Test
  void aLargeSplitByLotIsSampled() {
    Regime lottery = Priority.lottery(20);
    Regime split = new Split(List.of(lottery, lottery), new int[] {10, 10}, null);
    Chances chances = Chances.of(split, 6, new Simulation(1000, new Seed(1)));
    assertEquals(Computation.MONTE_CARLO, chances.computation());
    assertArrayEquals(Vectors.filled(20, 0.3), chances.values(), 0.06);
    assertEquals(
        Math.sqrt(0.3 * 0.7 / 1000),
        Vectors.sum(Simulation.error(chances.parts()::get)) / 20,
        0.002);
  }

  @Test
  void clustersAreListedUpToTheLimit() {
    assertTrue(Clusters.areFew(3, 9, true) && Clusters.areFew(3, 222, false));
    assertFalse(Clusters.areFew(3, 10, true) || Clusters.areFew(3, 223, false));
  }
}
