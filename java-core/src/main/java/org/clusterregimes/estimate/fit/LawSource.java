package org.clusterregimes.estimate.fit;

import org.clusterregimes.estimate.FittedLaws;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.jspecify.annotations.Nullable;

/** The laws that a fit estimates, as a function of what resampling changes. */
public interface LawSource {
  /** With models that were refitted under these weights, or else with the fit's own. */
  FittedLaws under(@Nullable HeldOut refit, double[] weights);
}
