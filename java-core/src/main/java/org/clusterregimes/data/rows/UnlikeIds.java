package org.clusterregimes.data.rows;

import java.util.Arrays;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;

/**
 * What a few ids with different kinds of people cost in degrees of freedom. A rule gives most of
 * its units to the ids whose people rank high, so the ids' totals are skewed, and their variance is
 * less well known than their number suggests.
 */
public final class UnlikeIds {
  private static final int MOST_IDS = 30;

  /** Chosen by simulation, for 5 to 20 ids. */
  private static final double PER_CORRELATION = 4;

  private static final double MOST_CORRELATION = 0.5;

  /** Standard deviations of the F ratio, within which a difference is put down to chance. */
  private static final double BY_CHANCE = 8;

  /** The most rows, and the most numbers in all, that are looked at. */
  private static final int ROWS = 20_000;

  private static final int NUMBERS = 4_000_000;

  private final Cohort cohort;
  private final Design design;

  /** NaN until it is first needed, as it ranks every column. */
  private double mostFreedom = Double.NaN;

  public UnlikeIds(Cohort cohort, Design design) {
    this.cohort = cohort;
    this.design = design;
  }

  /** Unequal sizes may have lowered them further already. The two allowances do not add up. */
  public synchronized double lowered(double usual) {
    if (Double.isNaN(mostFreedom)) {
      mostFreedom = byMostUnlikeColumn();
    }
    return Math.min(usual, mostFreedom);
  }

  /** By the largest intraclass correlation of a column's ranks, which no outlier can hide. */
  private double byMostUnlikeColumn() {
    int size = cohort.size();
    if (cohort.units() > MOST_IDS || cohort.units() == size || design.rows() < size) {
      return Double.POSITIVE_INFINITY;
    }
    int count = Math.min(size, Math.min(ROWS, NUMBERS / Math.max(1, design.columns())));
    double[][] columns = new double[design.columns()][count];
    double[] ids = new double[count];
    for (int i = 0; i < count; i++) {
      int row = (int) ((long) i * size / count);
      ids[i] = cohort.unit()[row];
      for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
        columns[design.column(entry)][i] = design.value(entry);
      }
    }
    int[] id = Vectors.denseRanks(ids);
    double most =
        Arrays.stream(columns).mapToDouble(own -> correlation(midRanks(own), id)).max().orElse(0);
    double divisor = 1 + PER_CORRELATION * Math.min(MOST_CORRELATION, most);
    return most > 0 ? Math.max(1, (cohort.units() - 1) / divisor) : Double.POSITIVE_INFINITY;
  }

  private static double[] midRanks(double[] values) {
    int[] rank = Vectors.denseRanks(values);
    double[] below = new double[Vectors.max(rank) + 2];
    Arrays.stream(rank).forEach(own -> below[own + 1]++);
    Arrays.setAll(below, k -> k == 0 ? 0 : below[k] + below[k - 1]);
    return Vectors.of(rank.length, i -> (below[rank[i]] + below[rank[i] + 1]) / 2);
  }

  /** By analysis of variance. A column that is constant within ids describes no case mix. */
  private static double correlation(double[] values, int[] id) {
    int ids = Vectors.max(id) + 1;
    double[] sums = new double[ids];
    double[] sizes = new double[ids];
    for (int i = 0; i < values.length; i++) {
      sums[id[i]] += values[i];
      sizes[id[i]]++;
    }
    double squares = Vectors.dot(values, values);
    double rows = Vectors.sum(sizes);
    double ofMeans = Vectors.dot(sums, Vectors.of(ids, k -> sums[k] / sizes[k]));
    double between = (ofMeans - Math.pow(Vectors.sum(sums), 2) / rows) / (ids - 1);
    double within = (squares - ofMeans) / (rows - ids);
    double chance = 1 + BY_CHANCE * Math.sqrt(2.0 / (ids - 1) + 2 / (rows - ids));
    if (ids < 2 || squares - ofMeans <= 1e-10 * squares || between <= chance * within) {
      return 0;
    }
    double size = (rows - Vectors.dot(sizes, sizes) / rows) / (ids - 1);
    return (between - within) / (between + (size - 1) * within);
  }
}
