package org.clusterregimes.regime;

import static org.clusterregimes.regime.Oracle.M0;
import static org.clusterregimes.regime.Oracle.M1;
import static org.clusterregimes.regime.Oracle.SHARE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.run.Seed;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every class of regime to one oracle, for a population and for the people present. */
class RegimeClassesTest {
  private static final Simulation SIMULATION = new Simulation(2000, new Seed(1));
  private static final double[] SICKEST = {3, 2, 1};
  private static final double[] ACCEPT = {0.3, 0.8, 1};
  private static final int[] KINDS = {0, 1, 2};
  private static final int SIZE = 5;

  /** The regime for rows of some kinds, and what it should do. */
  record Case(String name, Function<int[], Regime> regime, Oracle oracle, Computation way) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static Priority sickest(int[] kinds) {
    return Priority.of(Vectors.pick(SICKEST, kinds));
  }

  private static Regime tabulated(Policy policy) {
    return Tabulated.of(policy, Vectors.filled(policy.kinds().length, 1), SIMULATION);
  }

  private static double[] rarestFirst(int[] people) {
    return Vectors.of(3, kind -> -Arrays.stream(people).filter(own -> own == kind).count());
  }

  private static Oracle mixed(double first, Oracle.Ruling one, Oracle.Ruling other) {
    return new Oracle(
        (people, capacity) -> {
          Map<Integer, Double> sets = new HashMap<>();
          one.on(people, capacity)
              .forEach((set, chance) -> sets.merge(set, first * chance, Double::sum));
          other
              .on(people, capacity)
              .forEach((set, chance) -> sets.merge(set, (1 - first) * chance, Double::sum));
          return sets;
        });
  }

  /** Parts of 2 and 3, drawn by lot. The units of the first are listed by the capacity. */
  private static Map<Integer, Double> split(int[] people, int capacity) {
    int first = new int[] {0, 0, 1, 1, 2, 2}[capacity];
    Map<Integer, Double> sets = new HashMap<>();
    for (int part : Vectors.where(1 << SIZE, set -> Integer.bitCount(set) == 2)) {
      int[] left = Vectors.where(SIZE, i -> Oracle.has(part, i));
      int[] right = Vectors.where(SIZE, i -> !Oracle.has(part, i));
      within(people, left, first)
          .forEach(
              (one, p) ->
                  within(people, right, capacity - first)
                      .forEach((other, q) -> sets.merge(one + other, p * q / 10, Double::sum)));
    }
    return sets;
  }

  private static Map<Integer, Double> within(int[] people, int[] positions, int capacity) {
    Map<Integer, Double> sets = new HashMap<>();
    Oracle.byScore(SICKEST)
        .ruling()
        .on(Vectors.pick(people, positions), capacity)
        .forEach(
            (set, chance) ->
                sets.put(
                    IntStream.range(0, positions.length)
                        .map(i -> Oracle.has(set, i) ? 1 << positions[i] : 0)
                        .sum(),
                    chance));
    return sets;
  }

  /** The first to arrive are served, but never the mildest kind. */
  private static int firstCome(int[] people, int capacity) {
    return IntStream.range(0, people.length)
        .filter(i -> people[i] < 2)
        .limit(capacity)
        .map(i -> 1 << i)
        .sum();
  }

  private static Regime rule(int[] kinds) {
    return tabulated(
        new RulePolicy(
            kinds,
            (clusters, capacity, seed) ->
                clusters.stream()
                    .map(
                        rows -> {
                          boolean[] treated = new boolean[rows.length];
                          int set = firstCome(Vectors.pick(kinds, rows), capacity);
                          for (int i = 0; i < rows.length; i++) {
                            treated[i] = Oracle.has(set, i);
                          }
                          return new RulePolicy.Decision(treated, false);
                        })
                    .toList()));
  }

  static List<Case> cases() {
    Oracle.Ruling ranked = Oracle.byScore(SICKEST).ruling();
    GroupFunction rarest =
        (all, capacity) -> all.stream().map(counts -> Vectors.of(3, g -> -counts[g])).toList();
    Oracle adaptive = Oracle.queue(RegimeClassesTest::rarestFirst, 1, 1, 1);
    return List.of(
        new Case(
            "lottery",
            kinds -> Priority.lottery(kinds.length),
            Oracle.byScore(0, 0, 0),
            Computation.CLOSED_FORM),
        new Case(
            "declining",
            kinds ->
                Priority.of(Vectors.pick(new double[] {1, 1, 0}, kinds))
                    .accepting(Vectors.pick(ACCEPT, kinds)),
            Oracle.queue(people -> new double[] {1, 1, 0}, ACCEPT),
            Computation.CLOSED_FORM),
        new Case(
            "positive",
            kinds -> Priority.ofPositive(Vectors.pick(new double[] {1, 2, 0}, kinds)),
            Oracle.queue(people -> new double[] {1, 2, 0}, 1, 1, 0),
            Computation.CLOSED_FORM),
        new Case(
            "adaptive",
            kinds -> tabulated(GroupPolicy.adaptive(kinds, 3, rarest)),
            adaptive,
            Computation.ENUMERATION),
        new Case(
            "rule",
            RegimeClassesTest::rule,
            new Oracle((people, capacity) -> Map.of(firstCome(people, capacity), 1.0)),
            Computation.ENUMERATION),
        new Case(
            "mixture",
            kinds ->
                new Mixture(
                    List.of(sickest(kinds), tabulated(GroupPolicy.adaptive(kinds, 3, rarest))),
                    new double[] {0.25, 0.75}),
            mixed(0.25, ranked, adaptive.ruling()),
            Computation.ENUMERATION),
        new Case(
            "random supply",
            kinds ->
                new Mixture(
                    List.of(
                        new OwnSupply(sickest(kinds), Supply.finite(SIZE, 1)),
                        new OwnSupply(sickest(kinds), Supply.finite(SIZE, 4))),
                    new double[] {0.6, 0.4}),
            mixed(
                0.6,
                (people, capacity) -> ranked.on(people, 1),
                (people, capacity) -> ranked.on(people, 4)),
            Computation.CLOSED_FORM),
        new Case(
            "split",
            kinds -> new Split(List.of(sickest(kinds), sickest(kinds)), new int[] {2, 3}, null),
            new Oracle(RegimeClassesTest::split),
            Computation.CLOSED_FORM));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aPopulationAgreesWithEnumeration(Case given) {
    Regime regime = given.regime().apply(KINDS);
    Allocation allocation = regime.among(new double[] {2, 3, 5});
    for (int capacity : new int[] {0, 2, 3}) {
      Supply supply = Supply.finite(SIZE, capacity);
      assertEquals(given.way(), regime.computation(supply));
      assertArrayEquals(
          given.oracle().chances(SHARE, SIZE, capacity),
          Vectors.of(3, allocation.chances(supply)),
          1e-10);
      assertArrayEquals(
          given.oracle().counts(SHARE, SIZE, capacity),
          allocation.counts(M0, M1, List.of(supply)).get(0),
          1e-10);
      assertEquals(
          given.oracle().gain(SHARE, M1, SIZE, capacity),
          regime.fromDraws(1, 2).among(SHARE).meanServed(M1, List.of(supply))[0],
          1e-10);
    }
    assertEquals(given.name().equals("rule"), regime.isOrdered());
    assertEquals(given.name().equals("lottery") ? 1 : 3, new Kinds(regime.kinds()).count());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theDisplacementCompletesTheDerivativeOfTheValue(Case given) {
    int[] kinds = IntStream.range(0, 100).map(row -> row < 20 ? 0 : row < 50 ? 1 : 2).toArray();
    double[] effect = {4, -1, 2};
    Supply supply = Supply.finite(SIZE, 2);
    Allocation allocation = given.regime().apply(kinds).among(Vectors.filled(100, 1));
    IntToDoubleFunction displacement =
        allocation.displacements(Vectors.pick(effect, kinds), List.of(supply)).get(0);
    double value = given.oracle().gain(SHARE, effect, SIZE, 2);
    for (int row : new int[] {0, 20, 50}) {
      double[] more = Vectors.of(3, kind -> SHARE[kind] + (kind == kinds[row] ? 1e-6 : 0));
      assertEquals(
          (given.oracle().gain(more, effect, SIZE, 2) - value) / 1e-6,
          allocation.chances(supply).applyAsDouble(row) * effect[kinds[row]]
              + displacement.applyAsDouble(row)
              - value,
          1e-4);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void thePeoplePresentAgreeWithEnumeration(Case given) {
    int[] people = {1, 0, 2, 0, 1};
    Regime regime = given.regime().apply(people);
    for (int capacity : new int[] {1, 3}) {
      double[] expected = given.oracle().chancesAmong(people, capacity);
      assertArrayEquals(expected, Chances.of(regime, capacity, SIMULATION).values(), 1e-10);
      GivenCluster cluster = GivenCluster.of(regime, capacity, SIMULATION);
      assertFalse(cluster.computation().isSampled());
      assertArrayEquals(
          given.oracle().countsAmong(people, capacity),
          cluster.counts(Vectors.pick(M0, people), Vectors.pick(M1, people)),
          1e-10);
      assertEquals(
          cluster.plans().size(),
          regime.assign(List.of(Vectors.range(SIZE)), capacity, new Seed(1)).get(0).planCount());
      double[] often = new double[SIZE];
      for (int seed = 0; seed < 1000; seed++) {
        boolean[] treated = Chances.draw(regime, capacity, new Seed(seed)).treated();
        Vectors.addScaled(often, 0.001, Vectors.of(SIZE, i -> treated[i] ? 1 : 0));
      }
      assertArrayEquals(expected, often, 0.06);
    }
  }

  @Test
  void knownPartsEachHaveTheirOwnQueue() {
    Regime ranking = Priority.of(5, 4, 3, 2, 1);
    Regime split =
        new Split(List.of(ranking, ranking), new int[] {2, 3}, new int[] {1, 1, 0, 1, 0});
    Chances chances = Chances.of(split, 2, SIMULATION);
    assertArrayEquals(new double[] {1, 0, 1, 0, 0}, chances.values());
    assertEquals(Computation.CLOSED_FORM, chances.computation());
    assertArrayEquals(new int[] {1, 2, 1, 3, 2}, Chances.draw(split, 2, new Seed(1)).rank());
    assertThrows(
        InputException.class, () -> split.among(Vectors.filled(5, 1)).chances(Supply.finite(6, 2)));
  }

  @Test
  void badRegimesAndSuppliesAreRefused() {
    List<Regime> one = List.of(Priority.of(1, 2));
    List<Runnable> faults =
        List.of(
            () -> new Mixture(one, new double[] {0.9}),
            () -> new Split(one, new int[] {0}, null),
            () -> Priority.of(1, Double.NaN),
            () -> Priority.of(1, 2).accepting(new double[] {1, 1.1}),
            () -> one.get(0).among(new double[3]),
            () -> one.get(0).among(new double[2]),
            () -> Supply.finite(0, 0),
            () -> Supply.finite(4, 5),
            () -> Supply.large(1.01),
            () -> new Simulation(30, new Seed(1)),
            () -> Clusters.given(1001, 1),
            () ->
                one.get(0)
                    .among(new double[] {1, 1})
                    .counts(new double[] {0, 2}, new double[2], List.of(Supply.finite(2, 1))));
    faults.forEach(fault -> assertThrows(InputException.class, fault::run));
  }
}
