package org.clusterregimes.estimate.fit;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.clusterregimes.estimate.variance.Resampler;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.run.Seed;

/** A statistic for which each replicate fits one of the divisions again. */
record Refits<T>(List<Division> divisions, Set<Role> roles, Statistic<T> statistic)
    implements Resampler.Statistic<T> {
  /** Takes the division, and the fit to start from. */
  interface Statistic<T> {
    T of(Division division, HeldOut start, double[] weights, Seed seed);
  }

  @Override
  public T apply(double[] weights, Seed seed) {
    Division division = divisions.get(seed.child("division").stream().nextInt(divisions.size()));
    return statistic.of(division, division.fit(), weights, seed);
  }

  /** Among several divisions, too few replicates of a batch would share one. */
  @Override
  public boolean sharesWork() {
    return divisions.size() == 1 && divisions.get(0).fit().models().get(0).hasHeadStarts(roles);
  }

  @Override
  public List<Function<Seed, T>> together(List<double[]> weights) {
    Division division = divisions.get(0);
    List<HeldOut> starts = division.fitter().headStarts(weights, roles, division.fit());
    return IntStream.range(0, weights.size())
        .<Function<Seed, T>>mapToObj(
            k -> seed -> statistic.of(division, starts.get(k), weights.get(k), seed))
        .toList();
  }
}
