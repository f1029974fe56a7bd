package org.clusterregimes.regime;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/** How to sample what is too large to list: the number of draws, and their seed. */
public record Simulation(int draws, Seed seed) {
  /** Draws are cut into this many parts to measure their error. */
  public static final int PARTS = 20;

  public Simulation {
    InputException.require(
        draws >= PARTS && draws % PARTS == 0, "The draws must be a multiple of " + PARTS + ".");
  }

  /** The standard error of each element of a statistic, from its values in the parts. */
  public static double[] error(IntFunction<double[]> inPart) {
    List<double[]> values = IntStream.range(0, PARTS).mapToObj(inPart).toList();
    return Vectors.of(
        values.get(0).length,
        j -> Math.sqrt(StatUtils.variance(Vectors.of(PARTS, part -> values.get(part)[j])) / PARTS));
  }
}
