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
    out.choice(ModelFormat.Kind.TABLE).numbers(predictions);
  }

  static Model read(ModelFormat.Reader in) {
    return new TableModel(in.numbers());
  }
}
