package org.clusterregimes.learn.ensemble;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.regression.BuiltInModel;

/** The mean of models that each left out one fold, which remembers the fold of each id. */
public record FoldAverage(Blend blend, int[] foldOfId) implements BuiltInModel {
  @Override
  public double[] predict(Design design, int[] rows) {
    return blend.predict(design, rows);
  }

  @Override
  public double[] predictTraining(Design design, int[] rows, int[] ids) {
    double[] predictions = new double[rows.length];
    for (int f = -1; f < blend.parts().size(); f++) {
      int fold = f;
      int[] own =
          Vectors.where(
              rows.length, i -> (ids[i] < foldOfId.length ? foldOfId[ids[i]] : -1) == fold);
      Model model = fold < 0 ? blend : blend.parts().get(fold);
      Vectors.scatter(model.predict(design, Vectors.pick(rows, own)), own, predictions);
    }
    return predictions;
  }

  @Override
  public boolean supports(Design design, int row) {
    return blend.supports(design, row);
  }
}
