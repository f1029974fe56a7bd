package org.clusterregimes.estimate.diagnosis;

import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.score.Scores;

/**
 * For each column of a design, the treated's mean less the untreated's, in standard deviations.
 * Both use the root mean of the two arms' variances before weighting. A constant column gets NaN.
 *
 * @param after under inverse-probability weights
 */
public record Balance(double[] before, double[] after) {
  /** Reads the design's first row for each person. */
  public static Balance of(Cohort cohort, Scores scores, Design design) {
    int columns = design.columns();
    double[][] plain = new double[2][columns];
    double[][] squares = new double[2][columns];
    double[][] weighted = new double[2][columns];
    double[] plainMass = new double[2];
    double[] weightedMass = new double[2];
    for (int row = 0; row < cohort.size(); row++) {
      int arm = scores.arm()[row];
      double own = cohort.weight()[row];
      double inverse = own * scores.boundedWeight(row);
      plainMass[arm] += own;
      weightedMass[arm] += inverse;
      for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
        int column = design.column(entry);
        double value = design.value(entry);
        plain[arm][column] += own * value;
        squares[arm][column] += own * value * value;
        weighted[arm][column] += inverse * value;
      }
    }
    double[] spread =
        Vectors.of(
            columns,
            j -> {
              double square = (squares[0][j] / plainMass[0] + squares[1][j] / plainMass[1]) / 2;
              double variance =
                  square
                      - (Math.pow(plain[0][j] / plainMass[0], 2)
                              + Math.pow(plain[1][j] / plainMass[1], 2))
                          / 2;
              return variance > 1e-11 * square ? Math.sqrt(variance) : Double.NaN;
            });
    return new Balance(
        Vectors.of(
            columns, j -> (plain[1][j] / plainMass[1] - plain[0][j] / plainMass[0]) / spread[j]),
        Vectors.of(
            columns,
            j ->
                (weighted[1][j] / weightedMass[1] - weighted[0][j] / weightedMass[0]) / spread[j]));
  }
}
