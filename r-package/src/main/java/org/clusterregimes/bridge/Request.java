package org.clusterregimes.bridge;

import java.util.function.Function;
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

  /** Asks R, giving it a seed of its own so that its answer is repeatable. */
  double[] ask(Bundle question, Seed seed) {
    return host.apply(question.put("seed", seed.stream().nextInt(Integer.MAX_VALUE)));
  }
}
