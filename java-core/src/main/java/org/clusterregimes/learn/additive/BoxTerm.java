package org.clusterregimes.learn.additive;

import java.util.List;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;

/** How far a few conditions all hold, such as age above 60 and SOFA at most 5. */
public record BoxTerm(List<Side> sides) implements Term {
  /**
   * One condition, or with {@code first} false its opposite. A categorical feature equals the level
   * {@code from}. A numeric one is low: fully up to {@code from}, and fading out by {@code to}, as
   * the exact cut-off is uncertain.
   */
  public record Side(int feature, boolean categorical, double from, double to, boolean first) {
    double degree(double value) {
      double holds = value == from ? 1 : 0;
      if (!categorical) {
        holds = value <= from ? 1 : value >= to ? 0 : (to - value) / (to - from);
      }
      return first ? holds : 1 - holds;
    }
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public void addEntries(double[] features, int firstColumn, DesignBuilder row) {
    double degree = 1;
    for (Side side : sides) {
      degree *= side.degree(features[side.feature()]);
    }
    row.add(firstColumn, degree);
  }

  @Override
  public void addTo(double[] predictor, double[][] features, double[] coefficients) {
    double[] degree = Vectors.filled(predictor.length, 1);
    for (Side side : sides) {
      for (int i = 0; i < degree.length; i++) {
        degree[i] *= side.degree(features[side.feature()][i]);
      }
    }
    Vectors.addScaled(predictor, coefficients[0], degree);
  }

  @Override
  public List<double[][]> directions(double[] mass) {
    return List.<double[][]>of(new double[][] {{1}});
  }
}
