package org.clusterregimes.data.ids;

import java.util.Arrays;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;

/** How the weight is spread over the ids. */
public final class IdShares {
  private IdShares() {}

  /** Each id's share of all the weight. */
  public static double[] of(Cohort cohort) {
    return among(cohort, Vectors.range(cohort.size()));
  }

  /** Each id's share of the weight of some rows. */
  public static double[] among(Cohort cohort, int[] rows) {
    double[] totals = new double[cohort.units()];
    for (int row : rows) {
      totals[cohort.unit()[row]] += cohort.weight()[row];
    }
    double all = Vectors.sum(totals);
    Arrays.setAll(totals, id -> totals[id] / all);
    return totals;
  }

  /** Rounded, so that equal ids give a whole number, and never so few that t has no bounds. */
  public static double degreesOfFreedom(double effectiveIds) {
    return Math.max(1, Math.rint(1e6 * effectiveIds) / 1e6 - 1);
  }
}
