package org.clusterregimes.learn.hazard;

import java.util.List;
import org.clusterregimes.data.Design;
import org.clusterregimes.learn.Model;
import org.jspecify.annotations.Nullable;

/** A fitted model of events, or of censoring. Immutable. */
interface HazardModel {
  /** For people who were in the training sample, give their ids. */
  Hazards at(Design design, int[] rows, int @Nullable [] ids);

  /** Models of the design's rows that say where this one has trouble. */
  List<? extends Model> parts();
}
