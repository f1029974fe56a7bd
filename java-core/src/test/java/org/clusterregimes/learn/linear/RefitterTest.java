package org.clusterregimes.learn.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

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
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class RefitterTest {
  private static final int ROWS = 1300;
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
  void replicatesGetTheirOwnMaximumWhicheverCameBefore() {
    Sample sample = sample(100);
    Refitter shared = ready(sample);
    for (double[] weights : replicates(70)) {
      double[] fitted = shared.under(weights).predict(sample.design(), EVERYONE);
      assertArrayEquals(alone(sample, weights).predict(sample.design(), EVERYONE), fitted, 1e-6);
      assertArrayEquals(ready(sample).under(weights).predict(sample.design(), EVERYONE), fitted);
    }
  }

  private Refitter ready(Sample sample) {
    return (Refitter) Refitter.of(new Glm().fit(sample, seed), () -> sample, EVERYONE, true);
  }

  @Test
  void aReplicateThatSeparatesOrLosesALevelIsLeftToNewton() {
    Sample sample = sample(2);
    Refitter ready = ready(sample);
    Set<String> met = new HashSet<>();
    for (double[] weights : replicates(200)) {
      Model own = alone(sample, weights);
      Model quick = ready.under(weights);
      if (own.isSeparated() || own.aliasedColumns().length > 0) {
        assertNull(quick);
        met.add(own.isSeparated() ? "separated" : "aliased");
      } else if (quick != null) {
        assertArrayEquals(
            own.predict(sample.design(), EVERYONE), quick.predict(sample.design(), EVERYONE), 1e-4);
        met.add("settled");
      }
    }
    assertEquals(Set.of("separated", "aliased", "settled"), met);
  }
}
