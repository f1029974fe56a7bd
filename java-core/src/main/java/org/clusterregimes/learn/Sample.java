package org.clusterregimes.learn;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;

/**
 * The training rows of one regression. Target, weight and unit have one element for each of them.
 *
 * @param rows rows of the design
 * @param weight positive, on any scale
 * @param unit rows of one unit stay together when a learner cross-validates
 */
public record Sample(
    Design design, int[] rows, double[] target, double[] weight, int[] unit, Family family) {

  /** Every row of the design, independent and of equal weight. */
  public static Sample of(Design design, double[] target, Family family) {
    int[] rows = Vectors.range(target.length);
    return new Sample(design, rows, target, Vectors.filled(rows.length, 1), rows, family);
  }

  public int size() {
    return rows.length;
  }
}
