package org.clusterregimes.regime.present;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Plan;
import org.junit.jupiter.api.Test;

class RandomRoundingTest {
  @Property(tries = 50, seed = "1")
  void everyPlanSpendsTheCapacityAndRoundsEachGroup(@ForAll long seed) {
    Random random = new Random(seed);
    int[] group = IntStream.range(0, 12).map(i -> i < 4 ? i : random.nextInt(4)).toArray();
    int capacity = 1 + random.nextInt(5);
    double[] need = random.doubles(4, 1, 2).toArray();
    double total = Vectors.sum(Vectors.pick(need, group));
    double[] chance = Vectors.of(4, g -> need[g] * capacity / total);
    Assignment assignment = RandomRounding.of(group, chance, capacity);
    assertArrayEquals(Vectors.pick(chance, group), assignment.chances(), 1e-9);
    for (Plan plan : assignment.plans()) {
      assertEquals(capacity, plan.blocks().stream().mapToInt(Block::treated).sum());
      plan.blocks()
          .forEach(
              block ->
                  assertTrue(
                      Math.abs(block.treated() - block.people() * chance[group[block.members()[0]]])
                          < 1));
    }
  }

  @Test
  void chancesThatMissTheCapacityAreRefused() {
    assertThrows(
        InputException.class,
        () -> RandomRounding.of(new int[] {0, 1}, new double[] {0.5, 0.6}, 1));
    assertThrows(
        InputException.class,
        () -> RandomRounding.of(new int[] {0, 1}, new double[] {1.5, -0.5}, 1));
  }
}
