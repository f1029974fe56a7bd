package org.clusterregimes.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.clusterregimes.run.Workers;
import org.clusterregimes.run.progress.Progress;

/**
 * A design matrix in compressed sparse rows, with the model term of each column and an offset for
 * each row. Immutable. Its products cost time in proportion to the entries that are not zero.
 */
public final class Design {
  /** Fits factor a dense square matrix with this many columns. */
  public static final int MAX_COLUMNS = 2000;

  private static final int STRETCH = 1024;

  /** For the progress bar: a fit takes several passes for its Hessians. */
  private static final double GRAM_OF_FIT = 0.06;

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

  /**
   * The term that a column belongs to. A factor's indicators share one. A negative term is never
   * screened out.
   */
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

  /**
   * Positions in the rows, sorted within short stretches by their number of entries. In that order
   * the processor can predict where each row ends.
   */
  public int[] byLength(int[] rows) {
    int[] order = new int[rows.length];
    for (int from = 0; from < rows.length; from += STRETCH) {
      int to = Math.min(rows.length, from + STRETCH);
      int[] next = new int[columns() + 2];
      next[0] = from;
      for (int i = from; i < to; i++) {
        next[length(rows[i]) + 1]++;
      }
      for (int length = 1; length < next.length; length++) {
        next[length] += next[length - 1];
      }
      for (int i = from; i < to; i++) {
        order[next[length(rows[i])]++] = i;
      }
    }
    return order;
  }

  /** X v over the given rows, without the offset. */
  public double[] times(int[] rows, double[] vector) {
    return times(rows, vector, new double[rows.length]);
  }

  /** The same, into a buffer that is returned. */
  public double[] times(int[] rows, double[] vector, double[] product) {
    int i = 0;
    while (i < rows.length) {
      if (!isQuartet(rows, i)) {
        product[i] = dot(rows[i], vector);
        i++;
        continue;
      }
      int a = start[rows[i]];
      int b = start[rows[i + 1]];
      int c = start[rows[i + 2]];
      int d = start[rows[i + 3]];
      double sumA = 0;
      double sumB = 0;
      double sumC = 0;
      double sumD = 0;
      for (int k = 0, length = length(rows[i]); k < length; k++) {
        sumA += value[a + k] * vector[column[a + k]];
        sumB += value[b + k] * vector[column[b + k]];
        sumC += value[c + k] * vector[column[c + k]];
        sumD += value[d + k] * vector[column[d + k]];
      }
      product[i++] = sumA;
      product[i++] = sumB;
      product[i++] = sumC;
      product[i++] = sumD;
    }
    return product;
  }

  private int length(int row) {
    return start[row + 1] - start[row];
  }

  /** Four rows of one length can share a loop, whose set-up costs as much as a short row's work. */
  private boolean isQuartet(int[] rows, int i) {
    if (i + 3 >= rows.length) {
      return false;
    }
    int length = length(rows[i]);
    return ((length ^ length(rows[i + 1]))
            | (length ^ length(rows[i + 2]))
            | (length ^ length(rows[i + 3])))
        == 0;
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

    int i = 0;
    while (i < rows.length) {
      int a = start[rows[i]];
      int length = length(rows[i]);
      if (!isQuartet(rows, i)) {
        for (int k = 0; k < length; k++) {
          product[column[a + k]] += vector[i] * value[a + k];
        }
        i++;
        continue;
      }
      int b = start[rows[i + 1]];
      int c = start[rows[i + 2]];
      int d = start[rows[i + 3]];
      double factorA = vector[i++];
      double factorB = vector[i++];
      double factorC = vector[i++];
      double factorD = vector[i++];
      for (int k = 0; k < length; k++) {
        product[column[a + k]] += factorA * value[a + k];
        product[column[b + k]] += factorB * value[b + k];
        product[column[c + k]] += factorC * value[c + k];
        product[column[d + k]] += factorD * value[d + k];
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
        Progress.advance(GRAM_OF_FIT * Math.min(0x1000, rows.length - i) / rows.length);
      }
      int first = start[rows[i]];
      int end = start[rows[i] + 1];
      int entry = first;
      if ((end - first) % 2 == 1) {
        gram[column[entry]][column[entry]] += weights[i] * value[entry] * value[entry];
        entry++;
      }
      // Two lines at a time halves the number of short loops.
      for (; entry < end; entry += 2) {
        double[] upper = gram[column[entry]];
        double[] lower = gram[column[entry + 1]];
        double upperFactor = weights[i] * value[entry];
        double lowerFactor = weights[i] * value[entry + 1];
        for (int other = first; other <= entry; other++) {
          upper[column[other]] += upperFactor * value[other];
          lower[column[other]] += lowerFactor * value[other];
        }
        lower[column[entry + 1]] += lowerFactor * value[entry + 1];
      }
    }
    return gram;
  }
}
