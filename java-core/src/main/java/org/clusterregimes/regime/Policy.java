package org.clusterregimes.regime;

import java.util.List;
import org.clusterregimes.run.Seed;

/** A regime that is stated only for particular clusters. {@link Tabulated} does the rest. */
public interface Policy {
  /** As {@link Regime#assign}. Each assignment must be able to list its plans or its one draw. */
  List<Assignment> assign(List<int[]> clusters, int capacity, Seed seed);

  /** As {@link Regime#kinds}. */
  int[] kinds();

  /** As {@link Regime#isOrdered}. */
  default boolean isOrdered() {
    return false;
  }
}
