package org.clusterregimes.learn.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Link;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.learn.regression.Settled;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class LockstepTest {
  private static final int ROWS = 900;
  private static final int[] EVERYONE = Vectors.range(ROWS);
  private final Random random = new Random(1);
  private final Seed seed = new Seed(1);

  /** The factor's reference level has so many rows, and no column of its own. */
  private Sample sample(int inReference) {
    double[][] rows = new double[ROWS][];
    Arrays.setAll(
        rows,
        i ->
            new double[] {
              1,
              random.nextGaussian(),
              50 + 10 * random.nextGaussian(),
              i >= inReference && i % 2 == 0 ? 1 : 0,
              i >= inReference && i % 2 == 1 ? 1 : 0
            });
    double[] target =
        Vectors.of(
            ROWS,
            i ->
                i < inReference
                    ? i % 2
                    : random.nextDouble() < Link.LOGIT.mean(rows[i][1] - rows[i][3]) ? 1 : 0);
    return new Sample(
        Design.of(rows), EVERYONE, target, Vectors.filled(ROWS, 1), EVERYONE, Family.BINOMIAL);
  }

  private List<double[]> replicates(int count) {
    return Stream.generate(
            () -> {
              double[] weights = new double[ROWS];
              random.ints(ROWS, 0, ROWS).forEach(row -> weights[row]++);
              return weights;
            })
        .limit(count)
        .toList();
  }

  private Model alone(Sample sample, double[] weights) {
    Sample weighted =
        new Sample(sample.design(), EVERYONE, sample.target(), weights, EVERYONE, Family.BINOMIAL);
    return new Glm()
        .fit(Samples.subset(weighted, Vectors.where(ROWS, row -> weights[row] > 0)), seed);
  }

  @Test
  void replicatesGetTheirOwnMaximumWhicheverOthersShareTheBatch() {
    Sample sample = sample(100);
    Model full = new Glm().fit(sample, seed);
    List<double[]> weights = replicates(70);
    List<Model> together = Lockstep.refit(() -> sample, EVERYONE, full, weights);
    for (int k = 0; k < weights.size(); k++) {
      assertTrue(together.get(k) instanceof Settled);
      double[] fitted = together.get(k).predict(sample.design(), EVERYONE);
      assertArrayEquals(
          alone(sample, weights.get(k)).predict(sample.design(), EVERYONE), fitted, 1e-6);
      assertArrayEquals(
          Lockstep.refit(() -> sample, EVERYONE, full, weights.subList(k, k + 1))
              .get(0)
              .predict(sample.design(), EVERYONE),
          fitted);
    }
  }

  @Test
  void aReplicateThatSeparatesOrLosesALevelIsLeftToNewton() {
    Sample sample = sample(2);
    List<double[]> weights = replicates(200);
    List<Model> together =
        Lockstep.refit(() -> sample, EVERYONE, new Glm().fit(sample, seed), weights);
    Set<String> met = new HashSet<>();
    for (int k = 0; k < weights.size(); k++) {
      Model own = alone(sample, weights.get(k));
      if (own.isSeparated() || own.aliasedColumns().length > 0) {
        assertFalse(together.get(k) instanceof Settled);
        met.add(own.isSeparated() ? "separated" : "aliased");
      } else if (together.get(k) instanceof Settled settled) {
        assertArrayEquals(
            own.predict(sample.design(), EVERYONE),
            settled.predict(sample.design(), EVERYONE),
            1e-4);
        met.add("settled");
      }
    }
    assertEquals(Set.of("separated", "aliased", "settled"), met);
  }
}
