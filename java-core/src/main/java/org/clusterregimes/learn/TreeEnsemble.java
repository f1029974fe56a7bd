package org.clusterregimes.learn;

import java.util.List;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/** A sum of trees on the scale of the link. */
record TreeEnsemble(Family family, Features features, double intercept, List<Tree> trees)
    implements Model {

  @Override
  public double[] predict(Design design, int[] rows) {
    double[] predictor = Vectors.filled(rows.length, intercept);
    double[] values = new double[features.count()];
    for (int i = 0; i < rows.length; i++) {
      if ((i & 0xff) == 0) {
        Workers.checkCancelled();
      }
      features.readRow(design, rows[i], values);
      for (Tree tree : trees) {
        predictor[i] += tree.predict(features, values);
      }
    }
    return family.toMeans(predictor);
  }

  @Override
  public boolean supports(Design design, int row) {
    return features.allLevelsSeen(design, row);
  }

  @Override
  public void write(ModelFormat.Writer out) {
    features.write(out.choice(ModelFormat.Kind.TREES).choice(family));
    out.number(intercept).list(trees, Tree::write);
  }

  static Model read(ModelFormat.Reader in) {
    return new TreeEnsemble(
        in.choice(Family.values()), Features.read(in), in.number(), in.list(Tree::read));
  }
}
