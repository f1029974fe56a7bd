package org.clusterregimes.estimate.diagnosis;

import java.util.function.IntFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.score.Scores;

/**
 * For each column of a design, the treated's mean less the untreated's, in standard deviations.
 * Both use the root mean of the two arms' variances before weighting. A constant column gets NaN.
 * Of several treatments, it takes the one that differs most.
 *
 * @param after under inverse-probability weights
 */
public record Balance(double[] before, double[] after) {
  /** Reads the design's first row for each person. */
  public static Balance of(Cohort cohort, Scores scores, Design design) {
    int columns = design.columns();
    double[][] plain = new double[scores.arms()][columns];
    double[][] squares = new double[scores.arms()][columns];
    double[][] weighted = new double[scores.arms()][columns];
    double[] plainMass = new double[scores.arms()];
    double[] weightedMass = new double[scores.arms()];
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
    IntFunction<double[]> spread =
        arm ->
            Vectors.of(
                columns,
                j -> {
                  double square =
                      (squares[0][j] / plainMass[0] + squares[arm][j] / plainMass[arm]) / 2;
                  double variance =
                      square
                          - (Math.pow(plain[0][j] / plainMass[0], 2)
                                  + Math.pow(plain[arm][j] / plainMass[arm], 2))
                              / 2;
                  return variance > 1e-11 * square ? Math.sqrt(variance) : Double.NaN;
                });
    return new Balance(widest(plain, plainMass, spread), widest(weighted, weightedMass, spread));
  }

  private static double[] widest(double[][] sums, double[] mass, IntFunction<double[]> spreads) {
    double[] widest = Vectors.filled(sums[0].length, Double.NaN);
    for (int arm = 1; arm < sums.length; arm++) {
      double[] spread = spreads.apply(arm);
      for (int j = 0; j < widest.length; j++) {
        double own = (sums[arm][j] / mass[arm] - sums[0][j] / mass[0]) / spread[j];
        widest[j] =
            Double.isNaN(widest[j]) || Math.abs(own) > Math.abs(widest[j]) ? own : widest[j];
      }
    }
    return widest;
  }
}
