package org.clusterregimes.learn.regression;

import org.clusterregimes.data.Design;
import org.clusterregimes.learn.Model;

/** Stands in when a bootstrap replicate has no row to learn from, and reports as much. */
public record Borrowed(Model earlier) implements BuiltInModel {
  @Override
  public double[] predict(Design design, int[] rows) {
    return earlier.predict(design, rows);
  }

  @Override
  public boolean supports(Design design, int row) {
    return false;
  }
}
