package org.clusterregimes.learn.screening;

import java.util.Arrays;
import org.clusterregimes.data.Vectors;

/**
 * One feature, in just enough detail to tell whether it matters.
 *
 * @param line its standard scores, centred; empty for a factor
 * @param bin each row's level, or its place among a few quantiles
 * @param mass the weight in each bin
 */
record Coarse(Scale scale, double[] line, short[] bin, double[] mass) {
  private static final int BINS = 12;
  private static final int ROWS_FOR_EDGES = 200;

  /** What the best of several cut-offs gains by chance, beyond what one would. */
  private static final double CHOICE_OF_CUT = 3;

  /** Takes weights that have a mean of 1. */
  static Coarse of(double[] values, int levels, double[] weight) {
    short[] bin = new short[values.length];
    double[] edges = levels > 0 ? new double[0] : edges(values);
    double[] mass = new double[Math.max(levels, edges.length + 1)];
    for (int i = 0; i < values.length; i++) {
      long own = levels > 0 ? (long) values[i] : 0;
      for (double edge : edges) {
        own += Double.doubleToRawLongBits(edge - values[i]) >>> 63;
      }
      bin[i] = (short) own;
      mass[bin[i]] += weight[i];
    }
    Scale scale = Scale.of(values, weight);
    return new Coarse(scale, levels > 0 ? new double[0] : scale.apply(values), bin, mass);
  }

  private static double[] edges(double[] values) {
    int count = Math.min(values.length, ROWS_FOR_EDGES);
    double[] some =
        Vectors.sorted(Vectors.of(count, k -> values[(int) ((long) k * values.length / count)]));
    return Vectors.distinct(Vectors.of(BINS - 1, k -> some[(k + 1) * count / BINS]));
  }

  private double[] sums(double[] weighted) {
    double[] sums = new double[mass.length];
    for (int i = 0; i < bin.length; i++) {
      sums[bin[i]] += weighted[i];
    }
    return sums;
  }

  /**
   * How much of some weighted residuals it explains, as a line, a step or any shape. The result is
   * on the scale of a chi-squared with one degree of freedom.
   *
   * @param noise what one direction explains by chance
   */
  double strength(double[] weighted, double noise) {
    double[] sums = sums(weighted);
    double total = Vectors.sum(sums);
    double explained = -total * total / bin.length;
    int degrees = -1;
    double step = 0;
    double below = 0;
    double massBelow = 0;
    for (int k : Vectors.where(mass.length, own -> mass[own] > 0)) {
      explained += sums[k] * sums[k] / mass[k];
      degrees++;
      below += sums[k] - total * mass[k] / bin.length;
      massBelow += mass[k];
      step = Math.max(step, below * below / Math.max(1, massBelow * (1 - massBelow / bin.length)));
    }
    double shape = degrees > 0 ? asOneDegree(explained / noise, degrees) : 0;
    return line.length == 0
        ? shape
        : Math.max(
            Math.max(shape, step / noise - CHOICE_OF_CUT),
            Math.pow(Vectors.dot(line, weighted), 2) / line.length / noise);
  }

  /** By the square roots of chi-squares, which are nearly normal with one variance. */
  private static double asOneDegree(double chiSquared, int degrees) {
    return Math.pow(
        Math.max(
            0,
            Math.sqrt(Math.max(0, chiSquared)) - Math.sqrt(degrees) + 1 - (degrees > 1 ? 0.2 : 0)),
        2);
  }

  /** Takes its line, and then its bins' means, off the weighted residuals. */
  void remove(double[] weighted, double[] weight) {
    if (line.length > 0) {
      double slope = Vectors.dot(line, weighted) / line.length;
      for (int i = 0; i < line.length; i++) {
        weighted[i] -= slope * weight[i] * line[i];
      }
    }
    double[] sums = sums(weighted);
    Arrays.setAll(sums, k -> mass[k] > 0 ? sums[k] / mass[k] : 0);
    for (int i = 0; i < bin.length; i++) {
      weighted[i] -= weight[i] * sums[bin[i]];
    }
  }
}
