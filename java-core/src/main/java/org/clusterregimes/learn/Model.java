package org.clusterregimes.learn;

import org.clusterregimes.data.Design;

/** A fitted regression. Immutable. */
public interface Model {
  /** The mean at the given rows of a design with the columns of the training design. */
  double[] predict(Design design, int[] rows);

  /**
   * Predictions for people who were in the training sample, given their units. A model that could
   * memorise its targets answers from parts that did not see the unit.
   */
  default double[] predictTraining(Design design, int[] rows, int[] units) {
    return predict(design, rows);
  }

  /** False for a row that is unlike any in training, so that its prediction is only a fallback. */
  default boolean supports(Design design, int row) {
    return true;
  }

  /** Whether some fitted chances ran off to 0 or 1. */
  default boolean isSeparated() {
    return false;
  }

  /** The columns left out because earlier ones determine them. */
  default int[] aliasedColumns() {
    return new int[0];
  }

  /** Writes what {@link ModelFormat#decode} needs to make the same predictions. */
  void write(ModelFormat.Writer out);
}
