package org.clusterregimes.estimate;

import java.util.List;

/**
 * A function h of a cluster's table of outcome by treatment by group, asked about many tables at
 * once. Cell y + 2 a + 4 g counts the people with outcome y and treatment a in group g.
 */
public interface TableFunction {
  double[] apply(List<int[]> tables);
}
