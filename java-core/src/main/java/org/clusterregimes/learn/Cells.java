package org.clusterregimes.learn;

import java.util.LinkedHashMap;
import java.util.Map;
import org.clusterregimes.learn.cells.Cell;
import org.clusterregimes.learn.cells.CellModel;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.run.Seed;
import org.jspecify.annotations.Nullable;

/** The paper's empirical means: one mean for each distinct row of the design. */
public final class Cells implements Learner {
  public Cells() {}

  @Override
  public Model fit(Sample sample, Seed seed) {
    return means(sample, null);
  }

  @Override
  public Model refit(Sample sample, Seed seed, Model earlier) {
    return means(sample, earlier);
  }

  private static Model means(Sample sample, @Nullable Model earlier) {
    Map<Cell, double[]> sums = new LinkedHashMap<>();
    for (int i = 0; i < sample.size(); i++) {
      double[] sum =
          sums.computeIfAbsent(Cell.at(sample.design(), sample.rows()[i]), cell -> new double[2]);
      sum[0] += sample.weight()[i] * sample.target()[i];
      sum[1] += sample.weight()[i];
    }
    Map<Cell, Double> means = new LinkedHashMap<>();
    sums.forEach((cell, sum) -> means.put(cell, sum[0] / sum[1]));
    return new CellModel(means, Samples.meanTarget(sample), earlier);
  }

  @Override
  public boolean isFlexible() {
    return false;
  }
}
