package org.clusterregimes.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clusterregimes.run.Workers;

/**
 * A design matrix in compressed sparse rows, with the model term of each column and an offset for
 * each row. Immutable. Its products cost time in proportion to the entries that are not zero.
 */
public final class Design {
  /** Fits factor a dense square matrix with this many columns. */
  public static final int MAX_COLUMNS = 2000;

  private final int[] term;
  private final int[] start;
  private final int[] column;
  private final double[] value;
  private final double[] offset;

  Design(int[] term, int[] start, int[] column, double[] value, double[] offset) {
    this.term = term;
    this.start = start;
    this.column = column;
    this.value = value;
    this.offset = offset;
  }

  /** A design from dense rows, in which each column is a term of its own. */
  public static Design of(double[]... rows) {
    DesignBuilder builder = new DesignBuilder(IntStream.range(0, rows[0].length).toArray());
    for (double[] row : rows) {
      builder.addRows(row, new double[1]);
    }
    return builder.build();
  }

  public int rows() {
    return offset.length;
  }

  public int columns() {
    return term.length;
  }

  /** The term that a column belongs to. A factor's indicators share one. */
  public int term(int index) {
    return term[index];
  }

  public double offset(int row) {
    return offset[row];
  }

  /** A row's entries are numbered from start(row) up to start(row + 1), by increasing column. */
  public int start(int row) {
    return start[row];
  }

  public int column(int entry) {
    return column[entry];
  }

  public double value(int entry) {
    return value[entry];
  }

  /** One row times a vector, without the offset. */
  public double dot(int row, double[] vector) {
    double sum = 0;
    for (int entry = start[row]; entry < start[row + 1]; entry++) {
      sum += value[entry] * vector[column[entry]];
    }
    return sum;
  }

  /** X v over the given rows, without the offset. */
  public double[] times(int[] rows, double[] vector) {
    double[] product = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      product[i] = dot(rows[i], vector);
    }
    return product;
  }

  /** X v plus the offset, over the given rows. */
  public double[] linearPredictor(int[] rows, double[] coefficients) {
    double[] predictor = times(rows, coefficients);
    for (int i = 0; i < rows.length; i++) {
      predictor[i] += offset[rows[i]];
    }
    return predictor;
  }

  /** X' v, where v has one element for each of the given rows. */
  public double[] transposeTimes(int[] rows, double[] vector) {
    double[] product = new double[columns()];
    for (int i = 0; i < rows.length; i++) {
      double factor = vector[i];
      int end = start[rows[i] + 1];
      for (int entry = start[rows[i]]; entry < end; entry++) {
        product[column[entry]] += factor * value[entry];
      }
    }
    return product;
  }

  /** The lower triangle of X' W X over the given rows. */
  public double[][] gram(int[] rows, double[] weights) {
    double[][] gram = new double[columns()][];
    Arrays.setAll(gram, j -> new double[j + 1]);
    for (int i = 0; i < rows.length; i++) {
      if ((i & 0xfff) == 0) {
        Workers.checkCancelled();
      }
      int first = start[rows[i]];
      int end = start[rows[i] + 1];
      for (int entry = first; entry < end; entry++) {
        double[] line = gram[column[entry]];
        double factor = weights[i] * value[entry];
        for (int other = first; other <= entry; other++) {
          line[column[other]] += factor * value[other];
        }
      }
    }
    return gram;
  }
}
