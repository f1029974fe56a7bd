package org.clusterregimes.learn.additive;

import java.util.Arrays;
import java.util.List;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.features.Features;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.clusterregimes.learn.regression.Link;
import org.clusterregimes.run.Workers;

/** A fitted {@link Gam}. The first coefficient is the intercept; the terms' columns follow. */
public record AdditiveModel(
    Family family, Features features, List<Term> terms, double[] coefficients)
    implements BuiltInModel {
  private static final int ROWS_AT_ONCE = 2048;

  /** The terms' columns at the given rows, which become rows 0, 1 and so on. */
  static Design expand(Features features, List<Term> terms, Design design, int[] rows) {
    int width = 1 + terms.stream().mapToInt(Term::width).sum();
    DesignBuilder builder =
        new DesignBuilder(new int[width])
            .expect(rows.length, rows.length * (1 + 2.0 * terms.size()));
    double[] values = new double[features.count()];
    Term[] parts = terms.toArray(Term[]::new);
    for (int row : rows) {
      features.readRow(design, row, values);
      builder.add(0, 1);
      int column = 1;
      for (Term term : parts) {
        term.addEntries(values, column, builder);
        column += term.width();
      }
      builder.endRow(0);
    }
    return builder.build();
  }

  @Override
  public double[] predict(Design design, int[] rows) {
    double[] predictor = new double[rows.length];
    for (int from = 0; from < rows.length; from += ROWS_AT_ONCE) {
      Workers.checkCancelled();
      int[] block = Arrays.copyOfRange(rows, from, Math.min(rows.length, from + ROWS_AT_ONCE));
      double[][] columns = features.columns(design, block);
      double[] own = Vectors.filled(block.length, coefficients[0]);
      int first = 1;
      for (Term term : terms) {
        term.addTo(own, columns, Arrays.copyOfRange(coefficients, first, first + term.width()));
        first += term.width();
      }
      System.arraycopy(own, 0, predictor, from, own.length);
    }
    return Link.of(family).toMeans(predictor);
  }

  @Override
  public boolean supports(Design design, int row) {
    return features.allLevelsSeen(design, row);
  }
}
