package org.clusterregimes.data;

import org.clusterregimes.run.Workers;

/**
 * Sorts row numbers by value in linear time. The JDK sorts only the values, and finding each row
 * among them again was the slowest step for a million rows, and grew faster than the rows did.
 */
final class RadixOrder {
  private static final int BITS = 11;
  private static final int MASK = (1 << BITS) - 1;

  private RadixOrder() {}

  /** The rows by increasing value, with ties in their own order. There must be no NaN. */
  static int[] of(double[] values) {
    int size = values.length;
    long[] keys = new long[size];
    int[] rows = new int[size];
    long varying = 0;
    for (int row = 0; row < size; row++) {
      long bits = Double.doubleToRawLongBits(values[row] + 0.0);
      // As unsigned numbers, these keys are in the order of the values.
      keys[row] = bits ^ (bits >> 63 | Long.MIN_VALUE);
      rows[row] = row;
      varying |= keys[row] ^ keys[0];
    }
    long[] nextKeys = new long[size];
    int[] nextRows = new int[size];
    for (int shift = Long.numberOfTrailingZeros(varying); shift < Long.SIZE; shift += BITS) {
      Workers.checkCancelled();
      distribute(keys, rows, shift, nextKeys, nextRows);
      long[] spareKeys = keys;
      int[] spareRows = rows;
      keys = nextKeys;
      rows = nextRows;
      nextKeys = spareKeys;
      nextRows = spareRows;
    }
    return rows;
  }

  private static void distribute(long[] keys, int[] rows, int shift, long[] toKeys, int[] toRows) {
    int[] next = new int[MASK + 2];
    for (long key : keys) {
      next[((int) (key >>> shift) & MASK) + 1]++;
    }
    for (int digit = 1; digit < next.length; digit++) {
      next[digit] += next[digit - 1];
    }
    for (int i = 0; i < keys.length; i++) {
      int place = next[(int) (keys[i] >>> shift) & MASK]++;
      toKeys[place] = keys[i];
      toRows[place] = rows[i];
    }
  }
}
