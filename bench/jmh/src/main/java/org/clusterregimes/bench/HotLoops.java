package org.clusterregimes.bench;

import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Boost;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Seed;
import org.jspecify.annotations.NullMarked;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The loops in which the R calls spend their time, on data shaped like the ICU file's. */
@NullMarked
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class HotLoops {
  private static final int ROWS = 13_000;
  private static final Seed SEED = new Seed(1);

  private final Random random = new Random(1);
  private final Sample sample = patients();
  private final Model fitted = new Glm().fit(sample, SEED);
  private final Sample replicate = resampled();
  private final double[] million = random.doubles(1_000_000).toArray();
  private final double[] risks = random.doubles(ROWS).toArray();
  private final Allocation continuous = Priority.of(risks).among(Vectors.filled(ROWS, 1));
  private final List<Supply> ward = List.of(Supply.finite(20, 5));
  private final List<Supply> region = List.of(Supply.finite(1000, 300));

  /** JMH makes the instance. */
  public HotLoops() {}

  /** An intercept, three scores, nine indicators and 48 sites. */
  private Sample patients() {
    double[][] rows = new double[ROWS][];
    for (int i = 0; i < ROWS; i++) {
      rows[i] =
          Vectors.of(
              61,
              j ->
                  j == 0
                      ? 1
                      : j < 4
                          ? random.nextGaussian()
                          : j < 13 && random.nextDouble() < 0.4 ? 1 : 0);
      rows[i][13 + (int) (48 * Math.pow(random.nextDouble(), 1.5))] = 1;
      rows[i][13] = 0;
    }
    double[] outcome =
        Vectors.of(ROWS, i -> random.nextDouble() < 1 / (1 + Math.exp(rows[i][1] - 0.8)) ? 1 : 0);
    return Sample.of(Design.of(rows), outcome, Family.BINOMIAL);
  }

  private Sample resampled() {
    double[] draws = new double[ROWS];
    random.ints(ROWS, 0, ROWS).forEach(row -> draws[row]++);
    int[] rows = Vectors.where(ROWS, row -> draws[row] > 0);
    return new Sample(
        sample.design(),
        rows,
        Vectors.pick(sample.target(), rows),
        Vectors.pick(draws, rows),
        rows,
        Family.BINOMIAL);
  }

  @Benchmark
  public Model warmLogisticRefit() {
    return new Glm().refit(replicate, SEED, fitted);
  }

  @Benchmark
  public Model additiveFit() {
    return new Gam().fit(sample, SEED);
  }

  @Benchmark
  public Model boostedFit() {
    return new Boost().fit(sample, SEED);
  }

  @Benchmark
  public int[] rankAMillionScores() {
    return Vectors.denseRanks(million);
  }

  @Benchmark
  public double[] chancesOfAContinuousScore() {
    return continuous.meanServed(risks, ward);
  }

  @Benchmark
  public List<double[]> countsOfAContinuousScore() {
    return continuous.counts(risks, risks, region);
  }
}
