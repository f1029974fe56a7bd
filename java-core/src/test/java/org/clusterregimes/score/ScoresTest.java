package org.clusterregimes.score;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.learn.Predictions;
import org.junit.jupiter.api.Test;

class ScoresTest {
  @Test
  void threeArmsEachHaveTheirScore() {
    Scores scores =
        new Scores(
            new int[] {0, 2},
            new double[] {5, 7},
            new double[][] {{1, 1}, {2, 2}, {3, 3}},
            new double[][] {{0.2, 0.6}, {0.3, 0.01}},
            0.1,
            new double[3]);
    assertArrayEquals(
        new double[] {1 + 4 / 0.5, 2, 3}, Vectors.of(3, arm -> scores.of(arm, 0)), 1e-12);
    assertArrayEquals(
        new double[] {0, 3 + 4 / 0.1}, scores.ofEachArm(new double[] {0, 1})[2], 1e-12);
    assertEquals(42, scores.effect(2, 1), 1e-12);
    assertFalse(scores.isTrimmed(0));
    assertTrue(scores.isTrimmed(1));
  }

  @Test
  void theTwoArmRecordGivesTheSameScores() {
    Known known = Known.draw(50, 1, true);
    Predictions predictions = new Predictions(known.m0(), known.m1(), known.e(), Known.TRIM);
    for (int row = 0; row < 50; row++) {
      assertEquals(known.phi(0, row), predictions.pseudoOutcome(known.cohort(), 0, row), 1e-12);
      assertEquals(
          known.phi(1, row) - known.phi(0, row),
          predictions.pseudoEffect(known.cohort(), row),
          1e-12);
      assertEquals(Math.abs(known.e()[row] - 0.5) > 0.45, predictions.isTrimmed(row));
    }
    assertThrows(
        InputException.class,
        () -> new Predictions(known.m0(), known.m1(), new double[50], 0).chanceOf(1, 0));
  }
}
