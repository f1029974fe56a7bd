package org.clusterregimes.estimate.variance;

import java.util.List;
import java.util.function.BiFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.estimate.Bootstrap;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/** Draws the ids with replacement. A replicate is a set of weights for the rows. */
public final class Resampler {

  private Resampler() {}

  /**
   * Runs the replicates numbered from first. Each has its own random stream, so it comes out the
   * same on any thread or machine.
   */
  public static <T> List<T> run(
      Cohort cohort,
      int first,
      int count,
      Seed seed,
      Workers workers,
      BiFunction<double[], Seed, T> statistic) {
    InputException.require(
        first >= 0 && count >= 0 && first + count <= Bootstrap.MAX_REPLICATES,
        "There can be at most " + Bootstrap.MAX_REPLICATES + " bootstrap replicates.");

    return workers.map(
        count,
        index -> {
          Seed own = seedOf(seed, first + index);
          return statistic.apply(weights(cohort, own), own);
        });
  }

  /** A replicate's own seed, given the analysis's. */
  public static Seed seedOf(Seed seed, int replicate) {
    return seed.child("bootstrap").child(replicate);
  }

  /** The rows' weights in the replicate that has this seed. */
  public static double[] weights(Cohort cohort, Seed seed) {
    UniformRandomProvider random = seed.stream();
    int[] draws = new int[cohort.units()];
    for (int i = 0; i < draws.length; i++) {
      draws[random.nextInt(draws.length)]++;
    }
    double[] weights = new double[cohort.size()];
    for (int row = 0; row < weights.length; row++) {
      weights[row] = cohort.weight()[row] * draws[cohort.unit()[row]];
    }
    return weights;
  }
}
