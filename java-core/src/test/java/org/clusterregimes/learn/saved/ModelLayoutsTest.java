package org.clusterregimes.learn.saved;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.InputException;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;
import org.junit.jupiter.api.Test;

class ModelLayoutsTest {
  /** A blend of a line and of an additive model with a box, spelt out number by number. */
  private static final double[] SAVED = {
    5, 2, 0.25, 0.75, 2, 1, 0, 2, 1, 2, 0, 3, 0, 2, -1, 0, 2, 0, 0, 1, 0, 1, 3, 1, 0, 0, 1, 3, 1, 2,
    10, 4, 0
  };

  @Test
  void theNumbersMeanWhatTheyMeantInTheFirstRelease() {
    Model model = ModelFormat.decode(SAVED);
    assertEquals(
        0.25 * (1 + 2 * 2) + 0.75 * (10 + 4 * 0.5),
        model.predict(Design.of(new double[] {1, 2}), new int[1])[0],
        1e-12);
    assertArrayEquals(SAVED, ModelFormat.encode(model));
  }

  @Test
  void whatCannotBeReadIsRefused() {
    assertThrows(InputException.class, () -> ModelFormat.decode(Arrays.copyOf(SAVED, 20)));
    assertThrows(InputException.class, () -> ModelFormat.decode(new double[] {99}));
  }
}
