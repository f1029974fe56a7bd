package org.clusterregimes.run.progress;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void itMovesForwardWithinOneFitAndEndsWhole() {
    Random random = new Random(1);
    double[][] rows =
        Stream.generate(() -> new double[] {1, random.nextGaussian()})
            .limit(10_000)
            .toArray(double[][]::new);
    int[] all = Vectors.range(rows.length);
    Sample sample =
        new Sample(
            Design.of(rows),
            all,
            Vectors.of(all.length, i -> rows[i][1] > random.nextGaussian() ? 1 : 0),
            Vectors.filled(all.length, 1),
            all,
            Family.BINOMIAL);
    List<Long> steps = new ArrayList<>();
    Progress.of(() -> Workers.of(1).map(1, only -> new Glm().fit(sample, new Seed(1))), steps::add);
    assertTrue(steps.size() > 10);
    assertTrue(steps.stream().allMatch(step -> step >= 0 && step < Progress.WHOLE / 2));
    assertEquals(Progress.WHOLE, steps.stream().mapToLong(Long::longValue).sum());
  }

  @Test
  void workersCountPartsOfATask() {
    Workers workers = Workers.of(1);
    assertEquals(
        List.of(0.25, 0.75),
        workers.map(
            2,
            task -> {
              Progress.advance(0.5);
              return workers.progress();
            }));
    assertEquals(1, workers.progress());
  }
}
