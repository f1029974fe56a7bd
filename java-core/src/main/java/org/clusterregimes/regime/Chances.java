package org.clusterregimes.regime;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/**
 * Each present person's chance of treatment, by the best means that the regime allows.
 *
 * @param parts the chances by each part of the Monte Carlo draws; all the same if there were none
 */
public record Chances(double[] values, List<double[]> parts, Computation computation) {
  /** For the people in all of the regime's rows. */
  public static Chances of(Regime regime, int capacity, Simulation simulation) {
    double[] exact = assignment(regime, capacity, simulation.seed()).chances();
    if (exact != null) {
      return new Chances(
          exact, Collections.nCopies(Simulation.PARTS, exact), Computation.CLOSED_FORM);
    }
    GivenCluster cluster = GivenCluster.of(regime, capacity, simulation);
    return new Chances(
        cluster.chances(),
        IntStream.range(0, Simulation.PARTS)
            .mapToObj(part -> cluster.fromDraws(part, Simulation.PARTS).chances())
            .toList(),
        cluster.computation());
  }

  /** Holds the lotteries once for those people. The same seed gives the same draw. */
  public static Draw draw(Regime regime, int capacity, Seed seed) {
    return assignment(regime, capacity, seed.child("rule")).draw(seed.child("lottery").stream());
  }

  static Assignment assignment(Regime regime, int capacity, Seed seed) {
    return regime.assign(List.of(Vectors.range(regime.kinds().length)), capacity, seed).get(0);
  }
}
