package org.clusterregimes.learn.regression;

import org.clusterregimes.data.Design;
import org.clusterregimes.learn.Model;

/** In place of the model that a replicate starts from, the one that it would end with. */
public record Settled(Model model) implements BuiltInModel {
  @Override
  public double[] predict(Design design, int[] rows) {
    return model.predict(design, rows);
  }
}
