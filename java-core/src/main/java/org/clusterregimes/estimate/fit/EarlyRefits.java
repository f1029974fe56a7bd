package org.clusterregimes.estimate.fit;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.estimate.variance.Resampler;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.crossfit.CrossFitter;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * Bootstrap replicates that are fitted while the regimes are not yet ready to be valued, as when a
 * user's function is being called. They come out as they would have later. Thread-safe.
 */
public final class EarlyRefits {
  /** Their predictions may take up this share of the heap, or this many bytes if that is less. */
  private static final double SHARE_OF_HEAP = 0.125;

  private static final double MOST_BYTES = 2e8;

  private final int replicates;
  private final Future<?> regimes;
  private final Map<Long, HeldOut> made = new ConcurrentHashMap<>();

  /** Makes at most the first so many replicates, and stops once the regimes are ready. */
  public EarlyRefits(int replicates, Future<?> regimes) {
    this.replicates = replicates;
    this.regimes = regimes;
  }

  public static EarlyRefits none() {
    return new EarlyRefits(0, CompletableFuture.completedFuture(0));
  }

  void make(CrossFitter fitter, HeldOut fit, Set<Role> roles, Seed seed) {
    Cohort cohort = fitter.scorer().cohort();
    double room = Math.min(MOST_BYTES, SHARE_OF_HEAP * Runtime.getRuntime().maxMemory());
    // Each has about two numbers for each row and arm.
    int count =
        (int)
            Math.min(replicates, room / (2.0 * Double.BYTES * fit.scores().arms() * cohort.size()));
    // A flexible learner's models could take far more than that.
    if (count == 0 || regimes.isDone() || fitter.effect() != null || fitter.scorer().isFlexible()) {
      return;
    }
    HeldOut start = fitter.forReplicates(fit, roles, 1);
    for (int index = 0; index < count && !regimes.isDone(); index++) {
      Seed own = Resampler.seedOf(seed, index);
      made.put(
          own.value(),
          fitter.fit(Resampler.weights(cohort, own), roles, own, Workers.of(1), start));
    }
  }

  /** The fit of the replicate that has this seed, if it was made. It is given out once. */
  Optional<HeldOut> take(Seed replicate) {
    return Optional.ofNullable(made.remove(replicate.value()));
  }
}
