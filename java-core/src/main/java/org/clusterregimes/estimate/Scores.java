package org.clusterregimes.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Predictions;

/**
 * The one scoring routine. A row's score is S = phi0 + q D + r, with r centred. Its mean is the
 * one-step estimate, and S less that mean is the influence value.
 *
 * @param untreated phi0
 * @param effect D
 */
record Scores(double[] outcome, double[] untreated, double[] effect) {
  /** Rows of weight zero are left at zero. */
  static Scores of(Cohort cohort, double[] weights, Predictions predictions) {
    Scores scores =
        new Scores(cohort.outcome(), new double[cohort.size()], new double[cohort.size()]);
    for (int row = 0; row < weights.length; row++) {
      if (weights[row] > 0) {
        scores.untreated[row] = predictions.pseudoOutcome(cohort, 0, row);
        scores.effect[row] = predictions.pseudoEffect(cohort, row);
      }
    }
    return scores;
  }

  double[] values(double[] weights, List<Served> curves) {
    double base = Vectors.mean(untreated, weights);
    return Arrays.stream(Served.means(curves, effect)).map(gain -> base + gain).toArray();
  }

  /** The centred r for each supply of each curve. */
  List<IntToDoubleFunction> displacements(List<Served> curves) {
    return curves.stream()
        .flatMap(curve -> curve.allocation().displacements(effect, curve.supplies()).stream())
        .toList();
  }

  /** The score for each supply of each curve, and last the observed outcome. */
  List<IntToDoubleFunction> columns(List<Served> curves) {
    List<IntToDoubleFunction> chances = Served.chances(curves);
    List<IntToDoubleFunction> columns = new ArrayList<>();
    for (IntToDoubleFunction displacement : displacements(curves)) {
      IntToDoubleFunction chance = chances.get(columns.size());
      columns.add(
          row ->
              untreated[row]
                  + chance.applyAsDouble(row) * effect[row]
                  + displacement.applyAsDouble(row));
    }
    columns.add(row -> outcome[row]);
    return columns;
  }
}
