package org.clusterregimes.regime.table;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Policy;
import org.clusterregimes.regime.RulePolicy;
import org.clusterregimes.regime.Simulation;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.Tabulated;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class ThinDrawsTest {
  @Test
  void aReplicatesMeanIsThatOfItsChances() {
    Random random = new Random(1);
    int rows = 400;
    Policy firstCome =
        new RulePolicy(
            Vectors.range(rows),
            (clusters, capacity, seed) ->
                clusters.stream()
                    .map(
                        people ->
                            new RulePolicy.Decision(
                                new boolean[] {
                                  people[0] < people[1], people[0] >= people[1], capacity > 1
                                },
                                false))
                    .toList());
    Simulation usual = new Simulation(10_000, new Seed(1));
    assertEquals(
        List.of(2000, 4000, 10_000),
        DoubleStream.of(0.1, 1, 50)
            .mapToObj(signal -> Draws.forValues(firstCome, usual, () -> signal).draws())
            .toList());
    double[] weights = Vectors.of(rows, row -> random.nextInt(3));
    double[] values = Vectors.of(rows, row -> random.nextGaussian());
    Allocation replicate =
        Tabulated.of(firstCome, Vectors.filled(rows, 1), new Simulation(2000, new Seed(1)))
            .among(weights);
    List<Supply> supplies =
        IntStream.of(0, 1, 2, 3, 3, 1, 0, 2).mapToObj(units -> Supply.finite(3, units)).toList();
    double[] means = replicate.meanServed(values, supplies);
    for (int s = 0; s < means.length; s++) {
      IntToDoubleFunction chance = replicate.chances(supplies.get(s));
      assertEquals(
          Vectors.mean(Vectors.of(rows, row -> chance.applyAsDouble(row) * values[row]), weights),
          means[s],
          1e-12);
    }
  }
}
