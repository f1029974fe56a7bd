package org.clusterregimes.estimate;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.learn.Incidents;
import org.clusterregimes.learn.Role;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/** The nonparametric bootstrap over independent units, with each replicate as a set of weights. */
public final class Bootstrap {
  /** The most replicates of one analysis. */
  public static final int MAX_REPLICATES = 100_000;

  private Bootstrap() {}

  /** One replicate's result, and what went wrong in its fits. No replicate is ever discarded. */
  public record Replicate<T>(T value, Set<Role> separated, Set<Role> emptyCell) {
    static <T> Replicate<T> of(T value, Incidents incidents) {
      Set<Role> separated = EnumSet.allOf(Role.class);
      separated.removeIf(role -> !incidents.isSeparated(role));
      Set<Role> emptyCell = EnumSet.allOf(Role.class);
      emptyCell.removeIf(role -> incidents.unsupported(role) == 0);
      return new Replicate<>(value, separated, emptyCell);
    }
  }

  /**
   * Runs the replicates numbered from first. Each has its own random stream, so it comes out the
   * same on any thread or machine, and in any company.
   */
  static <T> List<T> run(
      Cohort cohort,
      int first,
      int count,
      Seed seed,
      Workers workers,
      BiFunction<double[], Seed, T> replicate) {
    InputException.require(
        first >= 0 && count >= 0 && first + count <= MAX_REPLICATES,
        "There can be at most " + MAX_REPLICATES + " bootstrap replicates.");
    int units = cohort.units();
    return workers.map(
        count,
        index -> {
          Seed own = seed.child("bootstrap").child(first + index);
          return replicate.apply(weights(cohort, units, own), own);
        });
  }

  private static double[] weights(Cohort cohort, int units, Seed seed) {
    UniformRandomProvider random = seed.stream();
    int[] draws = new int[units];
    for (int i = 0; i < units; i++) {
      draws[random.nextInt(units)]++;
    }
    double[] weights = new double[cohort.size()];
    for (int row = 0; row < weights.length; row++) {
      weights[row] = cohort.weight()[row] * draws[cohort.unit()[row]];
    }
    return weights;
  }
}
