package org.clusterregimes.regime;

import java.util.List;

/** A user's function of a cluster's composition, asked about many clusters at once. */
public interface GroupFunction {
  /** For each composition, which counts the people in each group, one number for each group. */
  List<double[]> apply(List<int[]> compositions, int capacity);
}
