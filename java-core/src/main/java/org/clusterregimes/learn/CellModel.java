package org.clusterregimes.learn;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Fitted {@link Cells}. An empty cell takes its mean from the earlier model, in a bootstrap
 * replicate, and otherwise the overall mean.
 */
record CellModel(Map<Cell, Double> means, double overall, @Nullable Model earlier)
    implements Model {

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

  @Override
  public void write(ModelFormat.Writer out) {
    out.choice(ModelFormat.Kind.CELLS).number(overall);
    out.list(
        List.copyOf(means.entrySet()),
        (cell, to) -> to.numbers(cell.getKey().entries()).number(cell.getValue()));
  }

  static Model read(ModelFormat.Reader in) {
    double overall = in.number();
    Map<Cell, Double> means = new LinkedHashMap<>();
    in.list(from -> Map.entry(new Cell(from.numbers()), from.number()))
        .forEach(cell -> means.put(cell.getKey(), cell.getValue()));
    return new CellModel(means, overall, null);
  }
}
