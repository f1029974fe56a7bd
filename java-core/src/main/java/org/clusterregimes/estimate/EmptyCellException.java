package org.clusterregimes.estimate;

import org.clusterregimes.data.InputException;
import org.clusterregimes.estimate.study.EmptyCell;
import org.clusterregimes.learn.Role;

/** An estimate needs the empirical mean of a cell that nobody was in. */
public final class EmptyCellException extends InputException {
  private static final long serialVersionUID = 1L;

  private final Role role;
  private final int arm;
  private final int row;

  /** Not API. */
  @SuppressWarnings("exports")
  public EmptyCellException(EmptyCell cell) {
    super("Nobody with the covariates of row " + cell.row() + " had treatment " + cell.arm() + ".");
    role = cell.role();
    arm = cell.arm();
    row = cell.row();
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
