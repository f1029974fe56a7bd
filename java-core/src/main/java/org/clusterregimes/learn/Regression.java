package org.clusterregimes.learn;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;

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

  /** The rows of the design that show these people in an arm. */
  int[] rows(int[] people, int arm) {
    if (!pooled || arm == 0) {
      return people;
    }
    int[] rows = new int[people.length];
    int shift = design.rows() / 2;
    Arrays.setAll(rows, i -> people[i] + shift);
    return rows;
  }

  Regression forTrainingPredictions() {
    return new Regression(design, learner.forTrainingPredictions(), pooled);
  }

  /** The people whose cell is empty in an arm, if the learner is {@link Cells}; else nobody. */
  public int[] peopleInEmptyCells(Cohort cohort, int arm) {
    if (!(learner instanceof Cells)) {
      return new int[0];
    }
    int[] rows = rows(Vectors.range(cohort.size()), arm);
    Set<Cell> occupied = new HashSet<>();
    for (int person = 0; person < rows.length; person++) {
      if (cohort.treatment()[person] == arm) {
        occupied.add(Cell.at(design, rows[person]));
      } else if (pooled) {
        occupied.add(Cell.at(design, person + (1 - arm) * rows.length));
      }
    }
    return Vectors.where(rows.length, person -> !occupied.contains(Cell.at(design, rows[person])));
  }

  /** Hands back its table, whatever the sample. */
  record Supplied(Model table) implements Learner {
    @Override
    public Model fit(Sample sample, Seed seed) {
      return table;
    }
  }
}
