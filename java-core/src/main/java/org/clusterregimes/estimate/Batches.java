package org.clusterregimes.estimate;

import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

/** Divides a cohort into a burn-in, numbered 0, and later batches. Ids stay whole. */
public final class Batches {
  private Batches() {}

  /** Batches of ids in random order. */
  public static int[] shuffled(Cohort cohort, int burnIn, int batches, Seed seed) {
    int[] place = seed.child("arrival").permutation(cohort.units());
    return byArrival(
        cohort, Vectors.of(cohort.size(), row -> place[cohort.unit()[row]]), burnIn, batches);
  }

  /**
   * Batches of about equal size, in order of arrival. An id arrives with its first row, and those
   * that arrive together share a batch, so the order of the rows plays no part. Such ties may leave
   * fewer batches than were asked for.
   *
   * @param burnIn the least number of rows in the burn-in
   */
  public static int[] byArrival(Cohort cohort, double[] time, int burnIn, int batches) {
    int size = cohort.size();
    int[] id = cohort.unit();
    double[] idTime = Vectors.filled(cohort.units(), Double.POSITIVE_INFINITY);
    for (int row = 0; row < size; row++) {
      idTime[id[row]] = Math.min(idTime[id[row]], time[row]);
    }
    int[] moment = Vectors.pick(Vectors.denseRanks(idTime), id);
    Grouping moments = Grouping.of(Vectors.range(size), moment);
    int[] batch = new int[size];
    int current = 0;
    int arrived = 0;
    int start = 0;
    double full = Math.max(1, burnIn);
    for (int m = 0; m < moments.count(); m++) {
      if (arrived >= full) {
        start = current++ == 0 ? arrived : start;
        long slot = (long) (arrived - start) * batches / (size - start) + 1;
        full = start + (double) slot * (size - start) / batches;
      }
      for (int row : moments.members(m)) {
        batch[row] = current;
        arrived++;
      }
    }
    InputException.require(
        current > 0,
        "The burn-in takes every row, so none is left to score. Lower `burn_in`, or use an `order`"
            + " and an `id` with more distinct values.");
    return batch;
  }
}
