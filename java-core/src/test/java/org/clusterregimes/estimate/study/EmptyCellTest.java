package org.clusterregimes.estimate.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.EmptyCellException;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Evaluation;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.estimate.Newcomers;
import org.clusterregimes.estimate.Study;
import org.clusterregimes.learn.Cells;
import org.clusterregimes.learn.Nuisances;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Role;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class EmptyCellTest {
  private static final Regression CELLS =
      Regression.of(
          Design.of(new double[] {1}, new double[] {1}, new double[] {2}, new double[] {2}),
          new Cells());

  /** Nobody in the second cell was treated, and it is served last. */
  private static Evaluation fit(Estimator estimator, double capacity) {
    Study study =
        new Study(
            Cohort.of(new double[] {0, 1, 0, 1}, new int[] {0, 1, 0, 0}),
            new Nuisances(CELLS, CELLS, CELLS, 0.01),
            null,
            List.of(new Curve(Priority.of(2, 2, 1, 1), List.of(Supply.large(capacity)))));
    return Evaluation.of(study, estimator, 1, Known.SEED, Workers.of(1));
  }

  @Test
  void anEmptyCellMattersOnlyIfSomeoneIsSentThere() {
    assertEquals(0.75, fit(Estimator.PLUGIN, 0.5).estimates()[0]);
    EmptyCellException cell =
        assertThrows(EmptyCellException.class, () -> fit(Estimator.PLUGIN, 0.6));
    assertEquals(List.of(Role.OUTCOME, 1, 2), List.of(cell.role(), cell.arm(), cell.row()));
    assertEquals(
        Role.PROPENSITY,
        assertThrows(EmptyCellException.class, () -> fit(Estimator.IPW, 0.6)).role());
    assertEquals(
        2,
        assertThrows(
                EmptyCellException.class,
                () -> fit(Estimator.PLUGIN, 0.5).laws(new Newcomers(CELLS, 4)))
            .row());
  }

  @Test
  void aReplicateReportsTheCellThatItEmptied() {
    // Each of two rows is the only one in its cell, and a third of the replicates miss a given row.
    var replicates = fit(Estimator.PLUGIN, 0.5).replicates(0, 40);
    assertTrue(
        replicates.stream().anyMatch(replicate -> replicate.emptyCell().contains(Role.OUTCOME)));
    assertTrue(
        replicates.stream()
            .allMatch(
                replicate ->
                    replicate.separated().isEmpty()
                        && !replicate.emptyCell().contains(Role.EFFECT)));
  }
}
