package org.clusterregimes.estimate.law;

import static org.clusterregimes.regime.Oracle.M0;
import static org.clusterregimes.regime.Oracle.M1;
import static org.clusterregimes.regime.Oracle.SHARE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.estimate.CountTable;
import org.clusterregimes.estimate.Curve;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Evaluation;
import org.clusterregimes.estimate.Expectation;
import org.clusterregimes.estimate.FittedLaws;
import org.clusterregimes.estimate.Interval;
import org.clusterregimes.estimate.Known;
import org.clusterregimes.estimate.Law;
import org.clusterregimes.estimate.Newcomers;
import org.clusterregimes.estimate.Statistic;
import org.clusterregimes.estimate.Study;
import org.clusterregimes.estimate.Trial;
import org.clusterregimes.learn.Gam;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.Regression;
import org.clusterregimes.regime.Chances;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.GivenCluster;
import org.clusterregimes.regime.Oracle;
import org.clusterregimes.regime.Priority;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Simulation;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.junit.jupiter.api.Test;

class LawsTest {
  private static final Law LAW = new Law(SHARE, M0, M1);
  private static final Regime SICKEST = Priority.of(3, 2, 1);
  private static final Simulation SIMULATION = new Simulation(4000, new Seed(1));

  private static Expectation mean(Regime regime, int[] group, ToDoubleFunction<int[]> h) {
    return new Expectation(
        regime, group, 3, tables -> tables.stream().mapToDouble(h).toArray(), SIMULATION);
  }

  private static double events(int[] table) {
    return IntStream.range(0, 6).map(cell -> table[2 * cell + 1]).sum();
  }

  @Test
  void aListedMeanAgreesWithEnumeration() {
    double[] expected = new double[1];
    // The untreated of the first kind without an event, times the treated of the second with one.
    Oracle.byScore(1, 1, 0)
        .visit(
            SHARE,
            4,
            2,
            (people, treated, chance) -> {
              double missed =
                  IntStream.range(0, 4)
                          .filter(i -> people[i] == 0 && !Oracle.has(treated, i))
                          .count()
                      * (1 - M0[0]);
              double saved =
                  IntStream.range(0, 4)
                          .filter(i -> people[i] == 1 && Oracle.has(treated, i))
                          .count()
                      * M1[1];
              expected[0] += chance * missed * saved;
            });
    Statistic statistic =
        mean(Priority.of(1, 1, 0), new int[] {0, 1, 2}, table -> table[0] * table[7])
            .inPopulation(Supply.finite(4, 2), LAW);
    assertEquals(Computation.ENUMERATION, statistic.computation());
    assertArrayEquals(expected, statistic.of(LAW), 1e-12);
  }

  @Test
  void aSampledMeanFollowsANearbyLaw() {
    Supply supply = Supply.finite(40, 10);
    Statistic statistic =
        mean(SICKEST, new int[] {0, 1, 2}, LawsTest::events).inPopulation(supply, LAW);
    assertEquals(Computation.MONTE_CARLO, statistic.computation());
    Law near = new Law(new double[] {0.2, 0.28, 0.52}, Vectors.of(3, kind -> M0[kind] + 0.02), M1);
    for (Law law : List.of(LAW, near)) {
      assertEquals(
          40 * law.values(List.of(new Curve(SICKEST, List.of(supply))))[0],
          statistic.of(law)[0],
          0.15);
    }
    double spread =
        CountTable.of(new Statistic.Counts(SICKEST, supply).of(LAW)).standardDeviation();
    assertEquals(
        spread / Math.sqrt(4000), statistic.monteCarloError(LAW, values -> values)[0], 0.02);
  }

  @Test
  void thePeoplePresentHaveOneMeanByThreeRoutes() {
    double expected = M1[0] + M0[1] + M0[2];
    assertEquals(
        expected,
        mean(SICKEST, new int[] {0, 1, 2}, LawsTest::events).given(1, LAW).of(LAW)[0],
        1e-12);
    Statistic value = new Statistic.GivenValue(Chances.of(SICKEST, 1, SIMULATION));
    Statistic counts = new Statistic.GivenCounts(GivenCluster.of(SICKEST, 1, SIMULATION));
    assertEquals(expected / 3, value.fromDraws(3, Simulation.PARTS).of(LAW)[0], 1e-12);
    assertEquals(
        expected, CountTable.of(counts.fromDraws(3, Simulation.PARTS).of(LAW)).mean(), 1e-12);
    assertEquals(
        List.of(Computation.CLOSED_FORM, Computation.CLOSED_FORM),
        List.of(value.computation(), counts.computation()));
  }

  @Test
  void aFittedLawHasTheFitsValueInEveryReplicate() {
    for (Estimator estimator : List.of(Estimator.PLUGIN, Estimator.AIPW)) {
      Evaluation fit = Known.draw(400, 1, true).fit(estimator, Supply.finite(6, 2));
      Function<FittedLaws, Double> value = laws -> laws.law().apply(0).values(laws.curves())[0];
      assertEquals(fit.estimates()[0], value.apply(fit.laws(null)), 1e-9);
      for (boolean refit : new boolean[] {true, false}) {
        assertEquals(
            fit.replicates(2, 1).get(0).value()[0],
            fit.lawReplicates(2, 1, refit, null, value).get(0).value(),
            1e-9);
      }
    }
  }

  @Test
  void newcomersGetTheOutcomeModelsMeans() {
    Study study = Trial.draw(5000, 2, 1).study(new Glm(), false);
    Newcomers two =
        new Newcomers(
            Regression.of(Design.of(new double[] {1, 1, 2}, new double[] {1, -1, 0}), new Glm()),
            2);
    Law law =
        Evaluation.of(study, Estimator.PLUGIN, 2, Known.SEED, Workers.of(1))
            .laws(two)
            .law()
            .apply(0);
    assertArrayEquals(new double[] {2, 0}, law.untreated(), 0.15);
    assertArrayEquals(new double[] {3, -1}, law.treated(), 0.15);
  }

  @Test
  void aCountTableHasItsTailsAndMoments() {
    CountTable table =
        CountTable.unflatten(
                CountTable.flatten(List.of(CountTable.of(new double[] {0, 0.2, 0.5, 0.3, 0}))))
            .get(0);
    assertArrayEquals(
        new double[] {1, 1, 0.8, 0.3, 0}, table.chances(CountTable.Tail.AT_LEAST), 1e-15);
    assertArrayEquals(
        new double[] {0, 0.2, 0.7, 1, 1}, table.chances(CountTable.Tail.AT_MOST), 1e-15);
    assertArrayEquals(
        new double[] {2.1, 0.7, 1, 2},
        new double[] {
          table.mean(), table.standardDeviation(), table.quantile(0.2), table.quantile(0.21)
        },
        1e-12);
    Interval two =
        table
            .intervals(
                List.of(table, CountTable.of(new double[] {0, 0, 1, 0, 0})),
                CountTable.Tail.EXACTLY,
                0.9,
                Double.POSITIVE_INFINITY)
            .get(2);
    assertEquals(new Interval(0.5, Math.sqrt(0.125), 0.5, 1), two);
  }

  @Test
  void aQuestionIsResampledAsItsFitAllows() {
    assertEquals(
        new LawQuestion(Estimator.AIPW, 5, 500, false),
        LawQuestion.aboutPopulation(Estimator.TMLE, 0, 0));
    assertEquals(
        new LawQuestion(Estimator.AIPW, 2, 40, true),
        LawQuestion.aboutPopulation(Estimator.AIPW, 2, 40));
    assertEquals(
        new LawQuestion(Estimator.PLUGIN, 1, 0, true),
        LawQuestion.aboutPopulation(Estimator.IPW, 1, 0));
    assertEquals(
        new LawQuestion(Estimator.PLUGIN, 1, 500, true),
        LawQuestion.aboutPresent(Estimator.AIPW, 0, new Glm()));
    assertEquals(0, LawQuestion.aboutPresent(Estimator.AIPW, 0, new Gam()).replicates());
    assertEquals(40, LawQuestion.aboutPresent(Estimator.AIPW, 40, new Glm()).replicates());
  }
}
