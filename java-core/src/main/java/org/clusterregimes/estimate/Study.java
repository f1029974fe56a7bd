package org.clusterregimes.estimate;

import java.util.List;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.learn.Nuisances;
import org.jspecify.annotations.Nullable;

/**
 * The data and the questions. Each result has a {@link Key}. They come one for each supply of each
 * curve, the optimal curve first, and end with the mean observed outcome.
 */
public record Study(
    Cohort cohort, Nuisances nuisances, @Nullable OptimalCurve optimal, List<Curve> given) {

  /** What each estimate is of, in the order of the estimates. */
  public List<Key> keys() {
    return Analysis.of(this).keys();
  }
}
