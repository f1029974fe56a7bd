package org.clusterregimes.estimate.variance;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.estimate.Bootstrap;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/** A statistic that can be computed again under other weights for the rows. */
public record Reweighted<T>(
    Cohort cohort,
    LargeIds large,
    Seed seed,
    Workers workers,
    BiFunction<double[], Seed, Result<T>> statistic) {
  /** A value, and what went wrong in the fits behind it. */
  public record Result<T>(T value, IncidentLog incidents) {}

  /**
   * The bootstrap replicates numbered from first.
   *
   * @param troubles takes where their models had trouble
   */
  public List<Bootstrap.Replicate<T>> replicates(int first, int count, IncidentLog troubles) {
    return Resampler.run(
        cohort,
        first,
        count,
        seed,
        workers,
        statistic.andThen(
            result -> {
              troubles.add(result.incidents().troubles());
              Set<Role> separated = EnumSet.allOf(Role.class);
              separated.removeIf(role -> !result.incidents().isSeparated(role));
              Set<Role> emptyCell = EnumSet.allOf(Role.class);
              emptyCell.removeIf(role -> result.incidents().unsupported(role) == 0);
              return new Bootstrap.Replicate<>(result.value(), separated, emptyCell);
            }));
  }

  /** The statistic without each of the large ids. */
  public List<T> leftOut() {
    return large.leaveOut(cohort, seed, workers, statistic.andThen(Result::value));
  }
}
