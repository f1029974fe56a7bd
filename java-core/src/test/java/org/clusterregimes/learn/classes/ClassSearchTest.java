package org.clusterregimes.learn.classes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class ClassSearchTest {
  private static double squaredError(double[] target, int[] leaf) {
    Grouping leaves = Grouping.of(Vectors.range(leaf.length), leaf);
    return IntStream.range(0, leaves.count())
        .mapToObj(leaves::members)
        .mapToDouble(
            rows ->
                rows.length < 0.05 * leaf.length
                    ? Double.POSITIVE_INFINITY
                    : rows.length * StatUtils.populationVariance(Vectors.pick(target, rows)))
        .sum();
  }

  /** By squared error, with so little noise that prices play no part. */
  @Test
  void twoLevelsAreTheBestOfAllTrees() {
    for (int seed = 0; seed < 5; seed++) {
      UniformRandomProvider random = new Seed(seed).stream();
      double[][] x = new double[3000][];
      Arrays.setAll(x, i -> Vectors.of(3, j -> random.nextInt(4)));
      double[] cell = Vectors.of(16, k -> random.nextDouble());
      double[] target =
          Vectors.of(
              x.length,
              i -> cell[(int) (4 * x[i][0] + x[i][1])] + (x[i][1] < 2 == x[i][2] < 1 ? 0.6 : 0));
      double best = Double.POSITIVE_INFINITY;
      for (int tree = 0; tree < 9 * 9 * 9; tree++) {
        int[] splits = {tree % 9, tree / 9 % 9, tree / 81};
        IntBinaryOperator side = (node, i) -> x[i][splits[node] / 3] > splits[node] % 3 ? 1 : 0;
        best =
            Math.min(
                best,
                squaredError(
                    target,
                    IntStream.range(0, x.length)
                        .map(
                            i ->
                                2 * side.applyAsInt(0, i)
                                    + side.applyAsInt(1 + side.applyAsInt(0, i), i))
                        .toArray()));
      }
      Sample sample = Sample.of(Design.of(x), target, Family.GAUSSIAN);
      Model model =
          ModelFormat.decode(
              ModelFormat.encode(
                  new ClassSearch(2).fit(sample, new Criterion(target, 1e-4, new double[0], 0))));
      assertEquals(
          best,
          Math.pow(MathArrays.distance(target, model.predict(sample.design(), sample.rows())), 2),
          1e-8 * best);
    }
  }

  @Test
  void cutOffsAreRoundAtAnyScaleAndPartTheValuesInOrder() {
    for (double scale : new double[] {1e-4, 1, -3e6}) {
      double[] values = Vectors.of(1000, i -> scale * Math.exp(i / 250.0));
      Cuts cuts = Cuts.of(0, values);
      assertTrue(cuts.conditions().size() >= 60);
      for (int k = 0; k < cuts.conditions().size(); k++) {
        Condition cut = cuts.conditions().get(k);
        assertTrue(
            BigDecimal.valueOf(cut.cut()).stripTrailingZeros().precision() <= 3, "" + cut.cut());
        for (double value : values) {
          assertEquals(cut.holds(value), cuts.slot(value) <= k);
        }
      }
    }
  }

  @Test
  void aTreeForOneCapacityCutsWhereThatRunsOut() {
    double[][] x = new double[2000][];
    Arrays.setAll(x, i -> new double[] {i / 20.0});
    Sample sample = Sample.of(Design.of(x), Vectors.of(x.length, i -> x[i][0]), Family.GAUSSIAN);
    assertEquals(50, ((ClassTree) new ClassSearch(1).fit(sample, new Seed(1))).outline()[1]);
    assertEquals(
        80, ((ClassTree) new ClassSearch(1, 0.8).fit(sample, new Seed(1))).outline()[1], 5);
  }
}
