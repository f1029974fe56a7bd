package org.clusterregimes.learn.classes;

import java.util.Arrays;

/**
 * That a feature is below a cut-off, or else is one of some levels.
 *
 * @param inclusive whether the cut-off itself counts as below
 * @param levels in increasing order; empty for a numeric feature
 */
public record Condition(int feature, double cut, boolean inclusive, int[] levels) {
  boolean holds(double value) {
    return levels.length > 0
        ? Arrays.binarySearch(levels, (int) value) >= 0
        : value < cut || inclusive && value == cut;
  }
}
