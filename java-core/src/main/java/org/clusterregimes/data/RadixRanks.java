package org.clusterregimes.data;

import java.util.Arrays;
import org.clusterregimes.run.Workers;

/**
 * Dense ranks in linear time. The JDK sorts only the values, and finding each row among them again
 * was the slowest step for a million rows, and grew faster than the rows did.
 *
 * <p>Each row is packed with the high half of its key into one long, and these are radix sorted.
 * The low halves are needed only within runs whose high halves are equal.
 */
final class RadixRanks {
  private static final int BITS = 11;
  private static final int MASK = (1 << BITS) - 1;
  private static final long HIGH = -1L << Integer.SIZE;

  private RadixRanks() {}

  /** There must be no NaN. */
  static int[] of(double[] values) {
    long[] packed = new long[values.length];
    for (int row = 0; row < packed.length; row++) {
      packed[row] = key(values[row]) & HIGH | row;
    }
    long[] spare = new long[packed.length];
    for (int shift = Integer.SIZE; shift < Long.SIZE; shift += BITS) {
      Workers.checkCancelled();
      distribute(packed, shift, spare);
      long[] sorted = spare;
      spare = packed;
      packed = sorted;
    }
    int[] ranks = new int[packed.length];
    int next = 0;
    for (int from = 0, to = 1; from < packed.length; from = to++) {
      while (to < packed.length && ((packed[to] ^ packed[from]) & HIGH) == 0) {
        to++;
      }
      if (to - from == 1) {
        ranks[(int) packed[from]] = next++;
      } else {
        next = rankRun(values, packed, from, to, next, ranks);
      }
    }
    return ranks;
  }

  /** As unsigned numbers, keys are in the order of the values. */
  private static long key(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits ^ (bits >> 63 | Long.MIN_VALUE);
  }

  private static void distribute(long[] packed, int shift, long[] into) {
    int[] next = new int[MASK + 2];
    for (long item : packed) {
      next[((int) (item >>> shift) & MASK) + 1]++;
    }
    for (int digit = 1; digit < next.length; digit++) {
      next[digit] += next[digit - 1];
    }
    for (long item : packed) {
      into[next[(int) (item >>> shift) & MASK]++] = item;
    }
  }

  private static int rankRun(
      double[] values, long[] packed, int from, int to, int first, int[] ranks) {
    for (int i = from; i < to; i++) {
      int row = (int) packed[i];
      packed[i] = (key(values[row]) << Integer.SIZE ^ Long.MIN_VALUE) | row;
    }
    Arrays.sort(packed, from, to);
    int rank = first;
    for (int i = from; i < to; i++) {
      rank += i > from && ((packed[i] ^ packed[i - 1]) & HIGH) != 0 ? 1 : 0;
      ranks[(int) packed[i]] = rank;
    }
    return rank + 1;
  }
}
