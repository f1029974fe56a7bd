package org.clusterregimes.learn;

import java.util.List;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.InputException;

/** One part of an additive model: a few sparse columns, and a Gaussian prior on their weights. */
sealed interface Term permits SplineTerm, LevelTerm, ProductTerm, BoxTerm {
  int width();

  /** Adds a row's entries, in columns numbered from the given one. */
  void addEntries(double[] features, int firstColumn, DesignBuilder row);

  /**
   * The prior, as groups of directions in the term's columns. The directions of a group have
   * independent weights with one variance, which the data choose.
   *
   * @param mass the mean of each of the term's columns in training
   */
  List<double[][]> directions(double[] mass);

  /** Starts with a number that tells {@link #read} the kind. */
  void write(ModelFormat.Writer out);

  static Term read(ModelFormat.Reader in) {
    return switch (in.integer()) {
      case 0 -> new SplineTerm(in.integer(), in.numbers());
      case 1 -> new LevelTerm(in.integer(), in.integer());
      case 2 -> new ProductTerm(Standardised.read(in), Standardised.read(in));
      case 3 -> BoxTerm.read(in);
      default -> throw new InputException("The saved rule has an unknown term. Fit it again.");
    };
  }
}
