package org.clusterregimes.learn;

import java.util.HashSet;
import java.util.Set;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.cells.Cell;
import org.clusterregimes.learn.regression.ArmRows;
import org.clusterregimes.learn.regression.Supplied;

/**
 * A regression to be fitted: its design and its learner.
 *
 * @param pooled whether one outcome model serves both arms. The design then has every person as if
 *     untreated, followed by every person as if treated.
 */
public record Regression(Design design, Learner learner, boolean pooled) {
  /** A regression whose design has one row for each person. */
  public static Regression of(Design design, Learner learner) {
    return new Regression(design, learner, false);
  }

  /** Predictions made elsewhere, one for each person. */
  public static Regression supplied(double[] predictions) {
    InputException.require(
        Vectors.allFinite(predictions), "Every supplied prediction must be finite.");
    return of(new DesignBuilder(new int[0]).build(), new Supplied(new TableModel(predictions)));
  }

  /** The people whose cell is empty in an arm, if the learner is {@link Cells}; else nobody. */
  public int[] peopleInEmptyCells(Cohort cohort, int arm) {
    if (!(learner instanceof Cells)) {
      return new int[0];
    }
    int[] rows = ArmRows.of(this, Vectors.range(cohort.size()), arm, cohort.size());
    Set<Cell> occupied = new HashSet<>();
    for (int person = 0; person < rows.length; person++) {
      if (cohort.treatment()[person] == arm) {
        occupied.add(Cell.at(design, rows[person]));
      } else if (pooled) {
        occupied.add(Cell.at(design, person + cohort.treatment()[person] * rows.length));
      }
    }
    return Vectors.where(rows.length, person -> !occupied.contains(Cell.at(design, rows[person])));
  }
}
