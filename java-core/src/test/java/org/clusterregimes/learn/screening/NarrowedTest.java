package org.clusterregimes.learn.screening;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.Stack;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;

class NarrowedTest {
  private static final int ROWS = 3000;
  private static final int COLUMNS = 150;
  private static final int[] TRAINING = Vectors.range(ROWS - 1000);
  private static final int[] NEW = IntStream.range(TRAINING.length, ROWS).toArray();
  private final Random random = new Random(1);
  private final double[][] x =
      Stream.generate(() -> Vectors.of(COLUMNS, j -> random.nextGaussian()))
          .limit(ROWS)
          .toArray(double[][]::new);
  private final Design design = Design.of(x);

  private Narrowed fit(Learner learner, Design own, ToDoubleFunction<double[]> mean) {
    double[] target =
        Vectors.of(TRAINING.length, i -> mean.applyAsDouble(x[i]) + random.nextGaussian());
    return (Narrowed)
        learner.fit(
            new Sample(
                own, TRAINING, target, Vectors.filled(target.length, 1), TRAINING, Family.GAUSSIAN),
            new Seed(1));
  }

  /** On new rows, as a share of the variance of the true means. */
  private double missed(Model model, ToDoubleFunction<double[]> mean) {
    double[] truth = Vectors.of(NEW.length, i -> mean.applyAsDouble(x[NEW[i]]));
    return Math.pow(MathArrays.distance(truth, model.predict(design, NEW)), 2)
        / NEW.length
        / StatUtils.variance(truth);
  }

  @Test
  void aCurveAStepAndAPureProductAreFoundAmongNoise() {
    ToDoubleFunction<double[]> mean =
        row -> Math.abs(row[149]) + (row[70] > 1 ? 1 : 0) + row[100] * row[120];
    Narrowed model = fit(new Stack(), design, mean);
    assertTrue(IntStream.of(149, 70, 100, 120).allMatch(j -> model.kept().featureOf()[j] >= 0));
    assertTrue(model.kept().count() < 12);
    assertTrue(missed(model, mean) < 0.1);
  }

  /** Least squares on all the columns would miss about 150 / 1850 of it. */
  @Test
  void manySmallEffectsAreNotLostAndSurviveSaving() {
    ToDoubleFunction<double[]> mean = row -> Vectors.sum(row) / Math.sqrt(COLUMNS);
    for (Learner learner : List.of(new Gam(), new Stack())) {
      Narrowed model = fit(learner, design, mean);
      assertTrue(missed(model, mean) < 0.15);
      assertArrayEquals(
          model.predict(design, NEW),
          ModelFormat.decode(ModelFormat.encode(model)).predict(design, NEW));
    }
  }

  @Test
  void aColumnOfANegativeTermIsKeptThoughItDoesNothing() {
    DesignBuilder builder =
        new DesignBuilder(IntStream.range(0, COLUMNS).map(j -> j == 9 ? -2 : j).toArray());
    Arrays.stream(x).forEach(row -> builder.addRows(row, new double[1]));
    ToDoubleFunction<double[]> mean = row -> row[0] + row[1] + row[2] + row[3];
    assertTrue(fit(new Gam(), builder.build(), mean).kept().featureOf()[9] >= 0);
    assertEquals(-1, fit(new Gam(), design, mean).kept().featureOf()[9]);
  }
}
