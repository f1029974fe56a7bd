package org.clusterregimes.estimate.fit;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.run.Seed;

/** A statistic for which each replicate fits one of the divisions again. Thread-safe. */
final class Refits<T> implements BiFunction<double[], Seed, T> {
  private final List<Division> divisions;
  private final Set<Role> roles;
  private final Statistic<T> statistic;
  private final Map<Integer, HeldOut> starts = new ConcurrentHashMap<>();

  /** Takes the division, and the fit to start from, which is made ready at its first use. */
  interface Statistic<T> {
    T of(Division division, Supplier<HeldOut> start, double[] weights, Seed seed);
  }

  Refits(List<Division> divisions, Set<Role> roles, Statistic<T> statistic) {
    this.divisions = divisions;
    this.roles = roles;
    this.statistic = statistic;
  }

  @Override
  public T apply(double[] weights, Seed seed) {
    int chosen = seed.child("division").stream().nextInt(divisions.size());
    Division division = divisions.get(chosen);
    Supplier<HeldOut> start =
        () ->
            starts.computeIfAbsent(
                chosen,
                key -> division.fitter().forReplicates(division.fit(), roles, divisions.size()));
    return statistic.of(division, start, weights, seed);
  }
}
