package org.clusterregimes.learn.additive;

import java.util.List;
import org.clusterregimes.data.DesignBuilder;

/** One part of an additive model: a few sparse columns, and a Gaussian prior on their weights. */
public sealed interface Term permits SplineTerm, LevelTerm, ProductTerm, BoxTerm {
  int width();

  /** Adds a row's entries, in columns numbered from the given one. */
  void addEntries(double[] features, int firstColumn, DesignBuilder row);

  /**
   * Adds its part of some rows' predictors, given their features by column and its own
   * coefficients.
   */
  void addTo(double[] predictor, double[][] features, double[] coefficients);

  /**
   * The prior, as groups of directions in the term's columns. The directions of a group have
   * independent weights with one variance, which the data choose.
   *
   * @param mass the mean of each of the term's columns in training
   */
  List<double[][]> directions(double[] mass);
}
