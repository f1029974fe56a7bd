package org.clusterregimes.learn.additive;

import java.util.Arrays;
import java.util.List;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;

/** A factor as a random effect: every level, the reference too, is shrunk towards the average. */
public record LevelTerm(int feature, int width) implements Term {
  @Override
  public void addEntries(double[] features, int firstColumn, DesignBuilder row) {
    row.add(firstColumn + (int) features[feature], 1);
  }

  @Override
  public void addTo(double[] predictor, double[][] features, double[] coefficients) {
    for (int i = 0; i < predictor.length; i++) {
      predictor[i] += coefficients[(int) features[feature][i]];
    }
  }

  @Override
  public List<double[][]> directions(double[] mass) {
    double[][] levels =
        Arrays.stream(Vectors.where(width, level -> mass[level] > 0))
            .mapToObj(level -> Vectors.of(width, column -> column == level ? 1 : 0))
            .toArray(double[][]::new);
    return List.<double[][]>of(levels);
  }
}
