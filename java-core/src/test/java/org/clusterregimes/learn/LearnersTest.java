package org.clusterregimes.learn;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.regression.Samples;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class LearnersTest {
  private static final Seed SEED = new Seed(1);
  private static final int ROWS = 3000;
  private static final int[] ALL = IntStream.range(0, ROWS).toArray();

  private static double[][] covariates(long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, ROWS)
        .mapToObj(i -> Vectors.of(5, j -> j == 0 ? 1 : random.nextDouble(-2, 2)))
        .toArray(double[][]::new);
  }

  private static Sample sample(ToDoubleFunction<double[]> truth, Family family) {
    double[][] x = covariates(1);
    Random random = new Random(2);
    IntToDoubleFunction draw =
        i ->
            family == Family.GAUSSIAN
                ? truth.applyAsDouble(x[i]) + random.nextGaussian()
                : random.nextDouble() < truth.applyAsDouble(x[i]) ? 1 : 0;
    return Sample.of(Design.of(x), Vectors.of(ROWS, draw), family);
  }

  /** The root mean squared error on new rows. */
  private static double error(Learner learner, ToDoubleFunction<double[]> truth, Family family) {
    double[][] x = covariates(3);
    double[] fitted = learner.fit(sample(truth, family), SEED).predict(Design.of(x), ALL);
    return MathArrays.distance(fitted, Vectors.of(ROWS, i -> truth.applyAsDouble(x[i])))
        / Math.sqrt(ROWS);
  }

  @Test
  void gamFollowsCurvesAndSmoothsNoiseAway() {
    assertTrue(error(new Gam(), x -> Math.sin(2 * x[1]) + x[2] * x[2], Family.GAUSSIAN) < 0.15);
    assertTrue(error(new Gam(), x -> 1 / (1 + Math.exp(1 - x[1] * x[1])), Family.BINOMIAL) < 0.04);
    // Forty unpenalised spline columns would leave an error of 0.115.
    assertTrue(error(new Gam(), x -> 3, Family.GAUSSIAN) < 0.06);
  }

  @Test
  void gamShrinksFactorLevelsByTheKnownAmount() {
    int levels = 60;
    Random random = new Random(4);
    double[] effect = Vectors.of(levels, level -> 0.2 * random.nextGaussian());
    DesignBuilder builder =
        new DesignBuilder(IntStream.range(0, levels).map(j -> Math.min(j, 1)).toArray());
    double[] target = Vectors.of(ROWS, i -> effect[i % levels] + random.nextGaussian());
    double[] means = new double[levels];
    for (int i = 0; i < ROWS; i++) {
      int level = i % levels;
      builder.addRows(Vectors.of(levels, j -> j == 0 || j == level ? 1 : 0), new double[1]);
      means[level] += target[i] * levels / ROWS;
    }
    double[] residuals = Vectors.of(ROWS, i -> target[i] - means[i % levels]);
    // In a balanced layout, restricted maximum likelihood keeps the share 1 - 1 / F of each mean.
    double kept =
        1
            - Vectors.dot(residuals, residuals)
                / (ROWS - levels)
                / (StatUtils.variance(means) * ROWS / levels);
    double grand = StatUtils.mean(means);
    Design design = builder.build();
    assertArrayEquals(
        Vectors.of(levels, level -> grand + kept * (means[level] - grand)),
        new Gam()
            .fit(Sample.of(design, target, Family.GAUSSIAN), SEED)
            .predict(design, Arrays.copyOf(ALL, levels)),
        1e-3);
  }

  @Test
  void boostAndStackFindAnInteractionThatGamCannot() {
    ToDoubleFunction<double[]> corner = x -> x[1] > 0 && x[2] > 0 ? 2 : 0;
    assertTrue(error(new Gam(), corner, Family.GAUSSIAN) > 0.45);
    assertTrue(error(new Boost(), corner, Family.GAUSSIAN) < 0.25);
    assertTrue(error(new Stack(), corner, Family.GAUSSIAN) < 0.25);
    assertTrue(error(new Stack(), x -> x[1] * x[2], Family.GAUSSIAN) < 0.15);
  }

  @Test
  void everyModelSurvivesEncodingAndIgnoresTheScaleOfWeights() {
    Sample plain = sample(x -> x[1] * x[2] > 0 ? 0.8 : 0.3, Family.BINOMIAL);
    Sample scaled =
        new Sample(
            plain.design(), ALL, plain.target(), Vectors.filled(ROWS, 1024), ALL, plain.family());
    for (Learner learner : List.of(new Glm(), new Cells(), new Gam(), new Boost(), new Stack())) {
      Model model = learner.fit(plain, SEED);
      double[] expected = model.predict(plain.design(), ALL);
      assertArrayEquals(
          expected, ModelFormat.decode(ModelFormat.encode(model)).predict(plain.design(), ALL));
      assertArrayEquals(expected, learner.fit(scaled, SEED).predict(plain.design(), ALL), 1e-10);
    }
  }

  @Test
  void everyLearnerCopesWithNoEventsAndWithTwoRows() {
    Design design = Design.of(covariates(5));
    for (Learner learner : List.of(new Glm(), new Cells(), new Gam(), new Boost(), new Stack())) {
      Model none = learner.fit(Sample.of(design, new double[200], Family.BINOMIAL), SEED);
      assertArrayEquals(new double[ROWS], none.predict(design, ALL), 1e-4);
      for (Family family : Family.values()) {
        assertTrue(
            Vectors.allFinite(
                learner
                    .fit(Sample.of(design, new double[] {0, 1}, family), SEED)
                    .predict(design, ALL)));
      }
    }
  }

  @Test
  void aWarmRefitEqualsAColdFit() {
    Sample whole = sample(x -> 1 / (1 + Math.exp(-x[1] - 2 * x[2])), Family.BINOMIAL);
    Sample part = Samples.subset(whole, Vectors.where(ROWS, i -> i % 7 == 0));
    Glm glm = new Glm();
    assertArrayEquals(
        glm.fit(part, SEED).predict(whole.design(), ALL),
        glm.refit(part, SEED, glm.fit(whole, SEED)).predict(whole.design(), ALL),
        1e-7);
  }

  @Test
  void glmReportsSeparationAndRowsThatItCannotDetermine() {
    Design design =
        Design.of(
            new double[] {1, 0, 0},
            new double[] {1, 0, 0},
            new double[] {1, 1, 0},
            new double[] {1, 1, 0},
            new double[] {1, 0, 1});
    Model model =
        new Glm().fit(Sample.of(design, new double[] {0, 1, 1, 1}, Family.BINOMIAL), SEED);
    assertTrue(model.isSeparated());
    assertArrayEquals(new int[] {2}, model.aliasedColumns());
    assertArrayEquals(new double[] {0.5, 1}, model.predict(design, new int[] {0, 2}), 1e-6);
    assertTrue(model.supports(design, 2));
    assertFalse(model.supports(design, 4));
    assertFalse(
        new Glm()
            .fit(Sample.of(design, new double[] {0, 1, 1, 0}, Family.BINOMIAL), SEED)
            .isSeparated());
  }
}
