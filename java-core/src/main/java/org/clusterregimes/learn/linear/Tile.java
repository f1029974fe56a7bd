package org.clusterregimes.learn.linear;

import java.util.Arrays;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Workers;

/**
 * About a thousand rows of a design, laid out for many products. Apart from the {@link Indicators},
 * a column that is mostly filled is an array of its own, since the JIT gives vector instructions
 * only to short loops over whole arrays. Immutable.
 */
final class Tile {
  /** Rows in a tile. The last of a design's tiles ends in rows of zeros. */
  static final int HEIGHT = 1024;

  /** A column is kept whole if one row in so many has an entry. */
  private static final int FILLED = 6;

  private static final double[] ZEROS = new double[HEIGHT];

  private final double[] offset = new double[HEIGHT];
  private final char[] pattern = new char[HEIGHT];
  private final int[] wholeColumn;
  private final double[][] whole;
  private final int[] sparseColumn;
  private final int[] end;
  private final int[] place;
  private final double[] value;

  private Tile(Design design, Indicators indicators, int[] rows) {
    int[] filled = new int[design.columns()];
    for (int row : rows) {
      count(design, row, filled);
    }
    double[][] byColumn = new double[filled.length][];
    int[] kept = new int[filled.length + 3];
    int count = 0;
    int[] next = new int[filled.length];
    int scattered = 0;
    for (int j = 0; j < filled.length; j++) {
      filled[j] = indicators.bit(j) == 0 ? filled[j] : 0;
      if (filled[j] * FILLED >= HEIGHT) {
        byColumn[j] = new double[HEIGHT];
        kept[count++] = j;
      } else {
        next[j] = scattered;
        scattered += filled[j];
      }
    }
    // The loops take four columns at a time.
    wholeColumn = Arrays.copyOf(kept, (count + 3) / 4 * 4);
    whole = new double[wholeColumn.length][];
    for (int k = 0; k < whole.length; k++) {
      whole[k] = k < count ? byColumn[kept[k]] : ZEROS;
    }
    place = new int[scattered];
    value = new double[scattered];
    for (int i = 0; i < rows.length; i++) {
      copy(design, indicators, rows[i], i, byColumn, next);
    }
    sparseColumn = Vectors.where(filled.length, j -> filled[j] > 0 && byColumn[j] == null);
    end = Vectors.pick(next, sparseColumn);
  }

  /** Some rows of a design, in their order. */
  static Tile[] of(Design design, Indicators indicators, int[] rows) {
    Tile[] tiles = new Tile[(rows.length + HEIGHT - 1) / HEIGHT];
    for (int t = 0; t < tiles.length; t++) {
      Workers.checkCancelled();
      tiles[t] =
          new Tile(
              design,
              indicators,
              Arrays.copyOfRange(rows, t * HEIGHT, Math.min(rows.length, (t + 1) * HEIGHT)));
    }
    return tiles;
  }

  private static void count(Design design, int row, int[] filled) {
    for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
      filled[design.column(entry)]++;
    }
  }

  private void copy(
      Design design, Indicators indicators, int row, int i, double[][] byColumn, int[] next) {
    offset[i] = design.offset(row);
    for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
      int j = design.column(entry);
      if (indicators.bit(j) != 0) {
        pattern[i] |= (char) indicators.bit(j);
      } else if (byColumn[j] != null) {
        byColumn[j][i] = design.value(entry);
      } else {
        place[next[j]] = i;
        value[next[j]++] = design.value(entry);
      }
    }
  }

  /** Writes X b plus the offset, given {@link Indicators#times} too. */
  void predict(double[] coefficients, double[] byPattern, double[] predictor) {
    lookUp(byPattern, predictor);
    for (int k = 0; k < whole.length; k += 4) {
      addColumns(k, coefficients, predictor);
    }
    addSparseColumns(coefficients, predictor);
  }

  /** Adds X' v to the sums, but leaves the indicators' part in the sums by pattern. */
  void addTransposed(double[] vector, double[] byPattern, double[] sums) {
    addByPattern(vector, byPattern);
    for (int k = 0; k < whole.length; k += 4) {
      addDots(k, vector, sums);
    }
    addSparseDots(vector, sums);
  }

  /** The mask changes nothing, but spares the JIT a check of the bounds. */
  private void lookUp(double[] byPattern, double[] predictor) {
    for (int i = 0; i < predictor.length; i++) {
      predictor[i] = offset[i] + byPattern[pattern[i] & byPattern.length - 1];
    }
  }

  private void addByPattern(double[] vector, double[] byPattern) {
    for (int i = 0; i < vector.length; i++) {
      byPattern[pattern[i] & byPattern.length - 1] += vector[i];
    }
  }

  private void addColumns(int k, double[] coefficients, double[] sum) {
    double a = coefficients[wholeColumn[k]];
    double b = coefficients[wholeColumn[k + 1]];
    double c = coefficients[wholeColumn[k + 2]];
    double d = coefficients[wholeColumn[k + 3]];
    double[] first = whole[k];
    double[] second = whole[k + 1];
    double[] third = whole[k + 2];
    double[] fourth = whole[k + 3];
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a * first[i] + b * second[i] + (c * third[i] + d * fourth[i]);
    }
  }

  private void addDots(int k, double[] vector, double[] sums) {
    double[] first = whole[k];
    double[] second = whole[k + 1];
    double[] third = whole[k + 2];
    double[] fourth = whole[k + 3];
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0; i < vector.length; i++) {
      a += vector[i] * first[i];
      b += vector[i] * second[i];
      c += vector[i] * third[i];
      d += vector[i] * fourth[i];
    }
    sums[wholeColumn[k]] += a;
    sums[wholeColumn[k + 1]] += b;
    sums[wholeColumn[k + 2]] += c;
    sums[wholeColumn[k + 3]] += d;
  }

  private void addSparseColumns(double[] coefficients, double[] sum) {
    for (int k = 0, entry = 0; k < end.length; k++) {
      double coefficient = coefficients[sparseColumn[k]];
      for (int last = end[k]; entry < last; entry++) {
        sum[place[entry]] += coefficient * value[entry];
      }
    }
  }

  private void addSparseDots(double[] vector, double[] sums) {
    for (int k = 0, entry = 0; k < end.length; k++) {
      double dot = 0;
      for (int last = end[k]; entry < last; entry++) {
        dot += vector[place[entry]] * value[entry];
      }
      sums[sparseColumn[k]] += dot;
    }
  }
}
