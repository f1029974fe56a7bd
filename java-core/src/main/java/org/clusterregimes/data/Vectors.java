package org.clusterregimes.data;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Row-wise arithmetic on plain arrays. */
public final class Vectors {
  /** Below this length, a radix sort spends its time on its counters. */
  private static final int FEW = 1000;

  private Vectors() {}

  public static double[] of(int length, IntToDoubleFunction element) {
    double[] values = new double[length];
    Arrays.setAll(values, element);
    return values;
  }

  /** 0, 1 and so on. */
  public static int[] range(int length) {
    int[] range = new int[length];
    for (int i = 0; i < length; i++) {
      range[i] = i;
    }
    return range;
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** The indices below length that pass the test, in order. */
  public static int[] where(int length, IntPredicate test) {
    int[] passed = new int[length];
    int count = 0;
    for (int i = 0; i < length; i++) {
      passed[count] = i;
      count += test.test(i) ? 1 : 0;
    }
    return count == length ? passed : Arrays.copyOf(passed, count);
  }

  public static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[indices.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }

  public static int[] pick(int[] values, int[] indices) {
    int[] picked = new int[indices.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }

  /** The reverse of pick: writes each value at its index. */
  public static void scatter(double[] values, int[] indices, double[] target) {
    for (int i = 0; i < indices.length; i++) {
      target[indices[i]] = values[i];
    }
  }

  /** Adds factor times values to target. */
  public static void addScaled(double[] target, double factor, double[] values) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * values[i];
    }
  }

  public static double[] append(double[] values, double last) {
    double[] longer = Arrays.copyOf(values, values.length + 1);
    longer[values.length] = last;
    return longer;
  }

  /** In the order of {@link #dot}, so that the mean of ones is exactly 1. */
  public static double sum(double[] values) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i + 3 < values.length; i += 4) {
      a += values[i];
      b += values[i + 1];
      c += values[i + 2];
      d += values[i + 3];
    }
    for (; i < values.length; i++) {
      a += values[i];
    }
    return a + b + c + d;
  }

  /** Four partial sums, as each addition would otherwise wait for the last. */
  public static double dot(double[] left, double[] right) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i + 3 < left.length; i += 4) {
      a += left[i] * right[i];
      b += left[i + 1] * right[i + 1];
      c += left[i + 2] * right[i + 2];
      d += left[i + 3] * right[i + 3];
    }
    for (; i < left.length; i++) {
      a += left[i] * right[i];
    }
    return a + b + c + d;
  }

  public static double mean(double[] values, double[] weights) {
    return dot(values, weights) / sum(weights);
  }

  public static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
  }

  /** The values in increasing order. Negative zero becomes zero. */
  public static double[] sorted(double[] values) {
    double[] sorted = new double[values.length];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = values[i] + 0.0;
    }
    Arrays.sort(sorted);
    return sorted;
  }

  /** The distinct values in increasing order. */
  public static double[] distinct(double[] values) {
    double[] sorted = sorted(values);
    int count = 0;
    for (double value : sorted) {
      if (count == 0 || value != sorted[count - 1]) {
        sorted[count++] = value;
      }
    }
    return Arrays.copyOf(sorted, count);
  }

  /** Each value's position among the distinct values, from 0 for the least. */
  public static int[] denseRanks(double[] values) {
    if (values.length >= FEW) {
      return RadixRanks.of(values);
    }
    double[] levels = distinct(values);
    int[] ranks = new int[values.length];
    Arrays.setAll(ranks, i -> Arrays.binarySearch(levels, values[i] + 0.0));
    return ranks;
  }

  /** Dense ranks by the first labels, with ties broken by the second. Labels are not negative. */
  public static int[] crossed(int[] major, int[] minor) {
    int base = max(minor) + 1;
    long pairs = (max(major) + 1L) * base;
    if (pairs > major.length) {
      return denseRanks(of(major.length, i -> (double) major[i] * base + minor[i]));
    }
    int[] pair = new int[major.length];
    int[] before = new int[(int) pairs + 1];
    for (int i = 0; i < pair.length; i++) {
      pair[i] = major[i] * base + minor[i];
      before[pair[i] + 1] = 1;
    }
    for (int i = 1; i < before.length; i++) {
      before[i] += before[i - 1];
    }
    return pick(before, pair);
  }

  /** The largest label, or -1 if there is none. */
  public static int max(int[] labels) {
    int max = -1;
    for (int label : labels) {
      if (label > max) {
        max = label;
      }
    }
    return max;
  }

  /** The sum of the arrays, each times its weight. */
  public static double[] combination(double[] weights, List<double[]> arrays) {
    double[] sum = new double[arrays.get(0).length];
    for (int i = 0; i < weights.length; i++) {
      addScaled(sum, weights[i], arrays.get(i));
    }
    return sum;
  }

  public static boolean allFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }
}
