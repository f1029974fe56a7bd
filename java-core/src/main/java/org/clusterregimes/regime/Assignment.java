package org.clusterregimes.regime;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Who is treated in one particular cluster: a mixture of plans. People are named by position. */
public interface Assignment {
  /** The number of plans, known without listing them. Infinite if they cannot be listed. */
  double planCount();

  /** The plans, whose chances sum to 1. Check their count first. */
  List<Plan> plans();

  /** Each person's chance of treatment, or null if only listing or sampling can find it. */
  double @Nullable [] chances();

  /** Holds the lotteries. Draw only once from an assignment whose plans cannot be listed. */
  Draw draw(UniformRandomProvider random);
}
