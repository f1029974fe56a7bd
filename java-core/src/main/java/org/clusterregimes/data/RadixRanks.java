package org.clusterregimes.data;

import java.util.Arrays;
import org.clusterregimes.run.Workers;

/**
 * Dense ranks in linear time. The JDK sorts only the values, and finding each row among them again
 * was the slowest step for a million rows, and grew faster than the rows did.
 *
 * <p>Each row is packed with the high half of its key into one long, and these are radix sorted.
 * The low halves are needed only within runs whose high halves are equal. To keep those rare, a key
 * spends no bits on exponents that do not occur, or on digits that all the values share.
 */
final class RadixRanks {
  private static final int BITS = 11;
  private static final int MASK = (1 << BITS) - 1;
  private static final long HIGH = -1L << Integer.SIZE;
  private static final int FRACTION_BITS = 52;
  private static final long FRACTION = (1L << FRACTION_BITS) - 1;

  private final double[] values;
  private final long[] exponentCode = new long[1 << Long.SIZE - FRACTION_BITS];
  private final int unused;

  private RadixRanks(double[] values) {
    this.values = values;
    long first = ordered(values[0]);
    long differing = 0;
    for (double value : values) {
      long bits = ordered(value);
      exponentCode[(int) (bits >>> FRACTION_BITS)] = 1;
      differing |= bits ^ first;
    }
    long codes = 0;
    for (int exponent = 0; exponent < exponentCode.length; exponent++) {
      long occurs = exponentCode[exponent];
      exponentCode[exponent] = codes << FRACTION_BITS;
      codes += occurs;
    }
    unused = Long.numberOfLeadingZeros(codes > 1 ? codes - 1 << FRACTION_BITS : differing | 1);
  }

  /** There must be at least one value, and no NaN. */
  static int[] of(double[] values) {
    RadixRanks keys = new RadixRanks(values);
    return keys.ranks(keys.sorted());
  }

  /** As unsigned numbers, these are in the order of the values. */
  private static long ordered(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits ^ (bits >> 63 | Long.MIN_VALUE);
  }

  private long key(int row) {
    long bits = ordered(values[row]);
    return (exponentCode[(int) (bits >>> FRACTION_BITS)] | bits & FRACTION) << unused;
  }

  private long[] sorted() {
    long[] packed = new long[values.length];
    int[] low = new int[MASK + 1];
    int[] middle = new int[MASK + 1];
    int[] top = new int[MASK + 1];
    for (int row = 0; row < packed.length; row++) {
      long item = key(row) & HIGH | row;
      packed[row] = item;
      low[digit(item, 0)]++;
      middle[digit(item, 1)]++;
      top[digit(item, 2)]++;
    }
    long[] spare = new long[packed.length];
    distribute(packed, 0, low, spare);
    distribute(spare, 1, middle, packed);
    distribute(packed, 2, top, spare);
    return spare;
  }

  private static int digit(long item, int place) {
    return (int) (item >>> Integer.SIZE + place * BITS) & MASK;
  }

  private static void distribute(long[] packed, int place, int[] counts, long[] into) {
    Workers.checkCancelled();
    int[] next = new int[counts.length];
    for (int digit = 1; digit < next.length; digit++) {
      next[digit] = next[digit - 1] + counts[digit - 1];
    }
    for (long item : packed) {
      into[next[digit(item, place)]++] = item;
    }
  }

  private int[] ranks(long[] packed) {
    int[] ranks = new int[packed.length];
    int next = 0;
    for (int i = 0; i < packed.length; i++) {
      if (i + 1 == packed.length || ((packed[i + 1] ^ packed[i]) & HIGH) != 0) {
        ranks[(int) packed[i]] = next++;
      } else {
        int end = endOfRun(packed, i);
        next = rankRun(packed, i, end, next, ranks);
        i = end - 1;
      }
    }
    return ranks;
  }

  private static int endOfRun(long[] packed, int from) {
    int end = from + 1;
    while (end < packed.length && ((packed[end] ^ packed[from]) & HIGH) == 0) {
      end++;
    }
    return end;
  }

  private int rankRun(long[] packed, int from, int to, int first, int[] ranks) {
    for (int i = from; i < to; i++) {
      int row = (int) packed[i];
      packed[i] = (key(row) << Integer.SIZE ^ Long.MIN_VALUE) | row;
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
