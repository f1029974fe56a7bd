package org.clusterregimes.learn.regression;

import java.util.Arrays;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.score.Scores;

/** Where a regression's design shows people in an arm. */
public final class ArmRows {
  private ArmRows() {}

  /** A pooled design has a copy of everyone for each arm in turn. */
  public static int[] of(Regression regression, int[] people, int arm) {
    if (!regression.pooled() || arm == 0) {
      return people;
    }
    int[] rows = new int[people.length];
    int shift = arm * (regression.design().rows() / Scores.TWO_ARMS);
    Arrays.setAll(rows, i -> people[i] + shift);
    return rows;
  }
}
