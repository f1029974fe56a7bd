package org.clusterregimes.estimate.variance;

import java.util.AbstractList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.estimate.Bootstrap;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/** Draws the ids with replacement. A replicate is a set of weights for the rows. */
public final class Resampler {
  /** So many replicates may share a pass over the design, if their weights fit in memory. */
  private static final int BATCH = 128;

  private static final int MOST_ROWS_IN_BATCHES = 100_000;

  private Resampler() {}

  /** What is computed in each replicate. */
  public interface Statistic<T> extends BiFunction<double[], Seed, T> {
    /** Whether {@link #together} saves anything. */
    default boolean sharesWork() {
      return false;
    }

    /** The same for each of some weights, after any work that they can share. */
    default List<Function<Seed, T>> together(List<double[]> weights) {
      return weights.stream().<Function<Seed, T>>map(own -> seed -> apply(own, seed)).toList();
    }
  }

  /**
   * Runs the replicates numbered from first. Each has its own random stream, so it comes out the
   * same on any thread or machine, and in any company.
   */
  public static <T> List<T> run(
      Cohort cohort, int first, int count, Seed seed, Workers workers, Statistic<T> statistic) {
    InputException.require(
        first >= 0 && count >= 0 && first + count <= Bootstrap.MAX_REPLICATES,
        "There can be at most " + Bootstrap.MAX_REPLICATES + " bootstrap replicates.");
    IntFunction<Seed> seeds = index -> seed.child("bootstrap").child(first + index);
    if (!statistic.sharesWork() || cohort.size() > MOST_ROWS_IN_BATCHES) {
      return workers.map(
          count, index -> statistic.apply(weights(cohort, seeds.apply(index)), seeds.apply(index)));
    }
    int threads = workers.threads();
    int batches = Math.min(count, threads * ((count - 1) / (threads * BATCH) + 1));
    return workers
        .map(
            batches,
            batch -> {
              List<Seed> own =
                  IntStream.range(
                          (int) ((long) batch * count / batches),
                          (int) ((batch + 1L) * count / batches))
                      .mapToObj(seeds)
                      .toList();
              List<Function<Seed, T>> started = statistic.together(new Drawn(cohort, own));
              // Each replicate is a task of its own for the progress bar, on this thread.
              return IntStream.range(0, own.size())
                  .mapToObj(k -> workers.map(1, only -> started.get(k).apply(own.get(k))).get(0))
                  .toList();
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /**
   * Weights that are drawn again each time that they are read, which is cheaper than keeping them.
   */
  private static final class Drawn extends AbstractList<double[]> {
    private final Cohort cohort;
    private final List<Seed> seeds;

    Drawn(Cohort cohort, List<Seed> seeds) {
      this.cohort = cohort;
      this.seeds = seeds;
    }

    @Override
    public double[] get(int index) {
      return weights(cohort, seeds.get(index));
    }

    @Override
    public int size() {
      return seeds.size();
    }
  }

  private static double[] weights(Cohort cohort, Seed seed) {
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
