package org.clusterregimes.estimate;

import java.util.Set;
import org.clusterregimes.learn.Role;

/** The nonparametric bootstrap over independent units, with each replicate as a set of weights. */
public final class Bootstrap {
  /** The most replicates of one analysis. */
  public static final int MAX_REPLICATES = 100_000;

  private Bootstrap() {}

  /** One replicate's result, and what went wrong in its fits. No replicate is ever discarded. */
  public record Replicate<T>(T value, Set<Role> separated, Set<Role> emptyCell) {}
}
