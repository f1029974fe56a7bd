package org.clusterregimes.regime;

import java.util.Comparator;
import java.util.stream.Stream;

/** How a result is computed, from the best way to the roughest. */
public enum Computation {
  CLOSED_FORM,
  ENUMERATION,
  /** With enough draws of each kind of person to estimate its chance of treatment. */
  MONTE_CARLO,
  /** With so many kinds of people that only averages over them are accurate. */
  THIN_MONTE_CARLO;

  /** The most clusters, or assignments within one, that are listed. Past it, they are sampled. */
  public static final int ENUMERATION_LIMIT = 25_000;

  public boolean isSampled() {
    return compareTo(MONTE_CARLO) >= 0;
  }

  static Computation roughest(Stream<Computation> ways) {
    return ways.max(Comparator.naturalOrder()).orElse(CLOSED_FORM);
  }
}
