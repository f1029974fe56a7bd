package org.clusterregimes.estimate;

import org.clusterregimes.data.InputException;
import org.clusterregimes.learn.Cells;
import org.clusterregimes.learn.CrossFit;
import org.clusterregimes.learn.Incidents;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.learn.Role;

/** An estimate needs the empirical mean of a cell that nobody was in. */
public final class EmptyCellException extends InputException {
  private static final long serialVersionUID = 1L;

  /** A chance below this is rounding error. */
  private static final double NEGLIGIBLE = 1e-12;

  private final Role role;
  private final int arm;
  private final int row;

  private EmptyCellException(Role role, int arm, int row) {
    super("Nobody with the covariates of row " + row + " had treatment " + arm + ".");
    this.role = role;
    this.arm = arm;
    this.row = row;
  }

  /** Throws if any regime may send someone to an arm in which their cell is empty. */
  static void check(Study study, Estimator estimator) {
    Role role = estimator == Estimator.IPW ? Role.PROPENSITY : Role.OUTCOME;
    for (int arm = 0; arm < 2; arm++) {
      Regression regression =
          role == Role.OUTCOME ? study.nuisances().outcome(arm) : study.nuisances().propensity();
      int[] rows = regression.peopleInEmptyCells(study.cohort(), arm);
      if (rows.length == 0) {
        continue;
      }
      if (study.optimal() != null) {
        throw new EmptyCellException(role, arm, rows[0]);
      }
      for (var chance : Served.chances(Served.all(study.given(), study.cohort().weight()))) {
        for (int row : rows) {
          if (Math.abs(chance.applyAsDouble(row) - (1 - arm)) > NEGLIGIBLE) {
            throw new EmptyCellException(role, arm, row);
          }
        }
      }
    }
  }

  /** Throws if a newcomer's cell is empty in either arm. The row is then the newcomer's. */
  static void check(Newcomers newcomers, CrossFit fit) {
    for (int row = 0;
        row < newcomers.size() && newcomers.regression().learner() instanceof Cells;
        row++) {
      for (int arm = 0; arm < 2; arm++) {
        Incidents found = new Incidents();
        fit.models().get(0).predictOutcome(newcomers.regression(), arm, new int[] {row}, found);
        if (found.unsupported(Role.OUTCOME) > 0) {
          throw new EmptyCellException(Role.OUTCOME, arm, row);
        }
      }
    }
  }

  /** The model whose cell is empty. */
  public Role role() {
    return role;
  }

  /** The treatment that nobody in the cell had. */
  public int arm() {
    return arm;
  }

  /** A row whose covariates define the cell. */
  public int row() {
    return row;
  }
}
