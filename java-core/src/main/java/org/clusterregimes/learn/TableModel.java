package org.clusterregimes.learn;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;

/** Predictions made elsewhere, one for each row of one design. */
public record TableModel(double[] predictions) implements Model {
  @Override
  public double[] predict(Design design, int[] rows) {
    return Vectors.pick(predictions, rows);
  }

  @Override
  public void write(ModelFormat.Writer out) {
    out.take(this);
  }
}
