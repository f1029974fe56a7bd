package org.clusterregimes.learn.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.run.Workers;

/**
 * The columns that glm() would keep, in a form fit for the normal equations.
 *
 * <p>glm() drops a column when earlier ones explain all but 1e-11 of its norm. A Gram matrix
 * squares that ratio and cannot resolve it. So a doubtful column's residual is measured on the rows
 * themselves. If it is real, as for the square of a calendar year, it replaces the column.
 */
public final class ColumnBasis {
  /** The unexplained share of a column's square below which the Gram matrix is not trusted. */
  static final double DOUBTFUL = 1e-7;

  private static final double GLM_TOLERANCE = 1e-11;
  private static final int REFINEMENTS = 3;

  private final Sample original;
  private final List<Alias> aliases = new ArrayList<>();
  private final Map<Integer, double[]> replacements = new LinkedHashMap<>();
  private Sample working;

  public ColumnBasis(Sample sample) {
    original = sample;
    working = sample;
    while (replaceNextDoubtfulColumn()) {
      working = rebuilt();
    }
  }

  /** The sample to fit, whose columns span the same space as the original ones. */
  public Sample sample() {
    return working;
  }

  public List<Alias> aliases() {
    return aliases;
  }

  public boolean isOriginal() {
    return replacements.isEmpty();
  }

  /** Coefficients of the working columns, restated for the original ones. */
  public double[] toOriginal(double[] coefficients) {
    double[] restated =
        Vectors.of(coefficients.length, j -> replacements.containsKey(j) ? 0 : coefficients[j]);
    replacements.forEach((j, mix) -> Vectors.addScaled(restated, coefficients[j], mix));
    return restated;
  }

  private boolean replaceNextDoubtfulColumn() {
    double[][] gram = working.design().gram(working.rows(), working.weight());
    boolean[] known = Alias.mask(aliases, gram.length);
    Cholesky factor = new Cholesky(gram, known, DOUBTFUL);
    for (int j = 0; j < gram.length; j++) {
      if (known[j] || !factor.isDropped(j)) {
        continue;
      }
      double[] combination = new double[gram.length];
      combination[j] = 1;
      double left = gram[j][j] > 0 ? removeEarlierColumns(combination, j, factor) : 0;
      if (left > GLM_TOLERANCE * GLM_TOLERANCE * gram[j][j] && !replacements.containsKey(j)) {
        replacements.put(j, toOriginal(combination));
        return true;
      }
      double scale = Math.sqrt(gram[j][j] / Vectors.sum(working.weight()));
      aliases.add(new Alias(j, toOriginal(combination), scale));
    }
    return false;
  }

  /** Makes the combination orthogonal to earlier columns, and returns its weighted square. */
  private double removeEarlierColumns(double[] combination, int column, Cholesky factor) {
    for (int pass = 0; ; pass++) {
      Workers.checkCancelled();
      double[] residual = working.design().times(working.rows(), combination);
      double[] weighted = Vectors.of(residual.length, i -> working.weight()[i] * residual[i]);
      if (pass == REFINEMENTS) {
        return Vectors.dot(weighted, residual);
      }
      double[] overlap = working.design().transposeTimes(working.rows(), weighted);
      Vectors.addScaled(combination, -1, factor.solveLeading(overlap, column));
    }
  }

  private Sample rebuilt() {
    Design design = original.design();
    DesignBuilder builder = new DesignBuilder(new int[design.columns()]);
    double[] dense = new double[design.columns()];
    for (int row : original.rows()) {
      Arrays.fill(dense, 0);
      for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
        dense[design.column(entry)] = design.value(entry);
      }
      replacements.forEach((j, mix) -> dense[j] = design.dot(row, mix));
      builder.addRows(dense, new double[] {design.offset(row)});
    }
    return new Sample(
        builder.build(),
        Vectors.range(original.size()),
        original.target(),
        original.weight(),
        original.unit(),
        original.family());
  }
}
