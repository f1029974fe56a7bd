package org.clusterregimes.regime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class TabulatedTest {
  @Test
  void eachCapacitysTableIsMadeOnceAndWaitsForNoOther() {
    int capacities = 4;
    AtomicInteger asked = new AtomicInteger();
    CompletableFuture<Boolean> allAsked = new CompletableFuture<>();
    RulePolicy.Rule waiting =
        (clusters, capacity, seed) -> {
          if (asked.incrementAndGet() == capacities) {
            allAsked.complete(true);
          }
          // The limit only ends a deadlock.
          allAsked.orTimeout(1, TimeUnit.MINUTES).join();
          return clusters.stream()
              .map(people -> new RulePolicy.Decision(new boolean[people.length], false))
              .toList();
        };
    Regime regime =
        Tabulated.of(
            new RulePolicy(Vectors.range(2), waiting),
            Vectors.filled(2, 1),
            new Simulation(2000, new Seed(1)));
    List<Computation> ways =
        Workers.of(2 * capacities)
            .map(2 * capacities, j -> regime.computation(Supply.finite(4, 1 + j % capacities)));
    assertEquals(List.of(Computation.ENUMERATION), ways.stream().distinct().toList());
    assertEquals(capacities, asked.get());
  }
}
