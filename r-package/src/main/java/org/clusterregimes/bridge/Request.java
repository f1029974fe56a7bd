package org.clusterregimes.bridge;

import java.util.function.Function;
import org.clusterregimes.regime.Simulation;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * What a task has to work with.
 *
 * @param host puts a question to R, and waits for the answer
 */
record Request(Bundle input, Workers workers, Function<Bundle, double[]> host) {
  Seed seed() {
    return new Seed((long) input.number("seed"));
  }

  Simulation simulation() {
    return new Simulation(input.integer("draws"), seed().child("simulation"));
  }

  /** Asks the R function that was sent under a name. A seed makes its answer repeatable. */
  double[] ask(String name, Bundle question, Seed seed) {
    return host.apply(
        question
            .put("to", name + ".respond")
            .put("seed", seed.stream().nextInt(Integer.MAX_VALUE)));
  }

  /** Announces the number of large steps. Reading and reporting take a few more. */
  void expect(long steps) {
    workers.expect(steps + 5);
  }
}
