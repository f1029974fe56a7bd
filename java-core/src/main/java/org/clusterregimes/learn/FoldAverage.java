package org.clusterregimes.learn;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;

/** The mean of models that each left out one fold, which remembers the fold of each unit. */
record FoldAverage(Blend blend, int[] foldOfUnit) implements Model {
  @Override
  public double[] predict(Design design, int[] rows) {
    return blend.predict(design, rows);
  }

  @Override
  public double[] predictTraining(Design design, int[] rows, int[] units) {
    double[] predictions = new double[rows.length];
    for (int f = -1; f < blend.parts().size(); f++) {
      int fold = f;
      int[] own =
          Vectors.where(
              rows.length, i -> (units[i] < foldOfUnit.length ? foldOfUnit[units[i]] : -1) == fold);
      Model model = fold < 0 ? blend : blend.parts().get(fold);
      Vectors.scatter(model.predict(design, Vectors.pick(rows, own)), own, predictions);
    }
    return predictions;
  }

  @Override
  public boolean supports(Design design, int row) {
    return blend.supports(design, row);
  }

  @Override
  public void write(ModelFormat.Writer out) {
    blend.write(out);
  }
}
