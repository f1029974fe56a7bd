package org.clusterregimes.learn.cells;

import java.util.Map;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Cells;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.jspecify.annotations.Nullable;

/**
 * Fitted {@link Cells}. An empty cell takes its mean from the earlier model, in a bootstrap
 * replicate, and otherwise the overall mean.
 */
public record CellModel(Map<Cell, Double> means, double overall, @Nullable Model earlier)
    implements BuiltInModel {

  @Override
  public double[] predict(Design design, int[] rows) {
    return Vectors.of(
        rows.length,
        i -> {
          Double mean = means.get(Cell.at(design, rows[i]));
          if (mean != null) {
            return mean;
          }
          return earlier == null ? overall : earlier.predict(design, new int[] {rows[i]})[0];
        });
  }

  @Override
  public boolean supports(Design design, int row) {
    return means.containsKey(Cell.at(design, row));
  }
}
