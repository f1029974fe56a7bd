package org.clusterregimes.supply.ward;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * A regime at work in a ward. Each size is simulated at most once, in the population that it was
 * made for. In any other, such as a bootstrap replicate, the simulated state is moved to first
 * order.
 *
 * <p>A row's r is what its stay costs the others. That comes from the product form where there is
 * one, and otherwise from the same simulation under a heavier load.
 */
public final class WardRegime implements Loaded {
  private final Unit.Rule rule;
  private final Demand demand;
  private final Demand simulated;
  private final IntFunction<Unit> base;
  private final IntFunction<Run> runs;
  private final IntFunction<Demand.Burden> burdens;

  public WardRegime(Unit.Rule rule, Demand demand, Precision precision, Seed seed) {
    this.rule = rule;
    this.demand = demand;
    simulated = demand;
    IntFunction<Unit> units = remembered(rule.among(demand));
    base = units;
    runs = remembered(beds -> units.apply(beds).simulate(precision, seed));
    burdens = remembered(beds -> units.apply(beds).burden(runs.apply(beds), demand));
  }

  private WardRegime(WardRegime original, Demand demand) {
    rule = original.rule;
    this.demand = demand;
    simulated = original.simulated;
    base = original.base;
    runs = original.runs;
    burdens = original.burdens;
  }

  private static <T> IntFunction<T> remembered(IntFunction<T> make) {
    Map<Integer, T> made = new ConcurrentHashMap<>();
    return beds -> made.computeIfAbsent(beds, make::apply);
  }

  /** The same simulations, for a population whose stays were learned again. */
  public WardRegime under(Demand other) {
    return new WardRegime(this, other);
  }

  @Override
  public Allocation among(double[] weights) {
    return new Occupied(demand.among(weights));
  }

  private final class Occupied implements Uncounted, Usage.Source {
    private final Demand own;
    private final IntFunction<Unit> units;
    private final IntFunction<double[]> states = remembered(this::state);

    Occupied(Demand own) {
      this.own = own;
      units = own == simulated ? base : remembered(rule.among(own));
    }

    private Demand.Burden burden(int beds) {
      return own == simulated
          ? burdens.apply(beds)
          : base.apply(beds).burden(runs.apply(beds), own);
    }

    private double[] state(int beds) {
      Unit unit = units.apply(beds);
      double[] formula = unit.formula();
      if (formula != null && unit.isExact()) {
        return formula;
      }
      Run run = runs.apply(beds);
      if (own == simulated) {
        return run.state();
      }
      double[] before = base.apply(beds).formula();
      double[] moved;
      if (formula != null && before != null) {
        moved = Vectors.combination(new double[] {1, 1, -1}, List.of(run.state(), formula, before));
      } else {
        double ratio =
            unit.meanServed(run.state(), burden(beds).load())
                / base.apply(beds).meanServed(run.state(), burdens.apply(beds).load());
        double along =
            ratio > 0 && Double.isFinite(ratio) ? Math.log(ratio) / Math.log(Run.STRETCH) : 0;
        moved =
            Vectors.combination(
                new double[] {1 - along, along}, List.of(run.state(), run.heavier()));
      }
      double total = Arrays.stream(moved).filter(chance -> chance > 0).sum();
      return Arrays.stream(moved).map(chance -> Math.max(0, chance) / total).toArray();
    }

    @Override
    public IntToDoubleFunction chances(Supply supply) {
      int beds = (int) supply.capacity();
      return units.apply(beds).chances(states.apply(beds));
    }

    @Override
    public double[] meanServed(double[] values, List<Supply> supplies) {
      return supplies.stream()
          .mapToInt(supply -> (int) supply.capacity())
          .mapToDouble(beds -> units.apply(beds).meanServed(states.apply(beds), values))
          .toArray();
    }

    @Override
    public List<IntToDoubleFunction> displacements(double[] effects, List<Supply> supplies) {
      return supplies.stream()
          .map(supply -> displacement(effects, (int) supply.capacity()))
          .toList();
    }

    private IntToDoubleFunction displacement(double[] effects, int beds) {
      Workers.checkCancelled();
      Unit unit = units.apply(beds);
      double[] state = states.apply(beds);
      if (unit.formula() != null) {
        double[] score = own.burden().score();
        IntToDoubleFunction price = unit.prices(effects);
        return less(
            unit.crowding(state, () -> effects),
            price,
            score,
            Vectors.mean(
                Vectors.of(score.length, row -> price.applyAsDouble(row) * own.load()[row]),
                own.weights()));
      }
      Run run = runs.apply(beds);
      Demand.Burden burden = burden(beds);
      double[] score = burden.score();
      double held = unit.meanServed(state, burden.load());
      double price =
          held > 0
              ? (unit.meanServed(run.state(), effects) - unit.meanServed(run.heavier(), effects))
                  / Math.log(Run.STRETCH)
                  / held
              : 0;
      IntToDoubleFunction chance = unit.chances(state);
      return less(
          unit.crowding(
              state, () -> Vectors.of(score.length, row -> effects[row] - price * score[row])),
          row -> price * chance.applyAsDouble(row),
          score,
          price * held);
    }

    private static IntToDoubleFunction less(
        IntToDoubleFunction crowding, IntToDoubleFunction price, double[] score, double modelled) {
      return row -> crowding.applyAsDouble(row) - price.applyAsDouble(row) * score[row] + modelled;
    }

    @Override
    public Usage usage(Supply supply) {
      int beds = (int) supply.capacity();
      Unit unit = units.apply(beds);
      double[] state = states.apply(beds);
      double[] timeline = unit.isExact() ? new double[0] : runs.apply(beds).timeline();
      double treated = unit.meanServed(state, Vectors.filled(own.load().length, 1));
      return new Usage(
          unit.occupancy(state, timeline),
          unit.wanted() > 0 ? Vectors.clamp(1 - treated / unit.wanted(), 0, 1) : 0,
          error(supply),
          timeline,
          rule.cutOffs(beds));
    }

    @Override
    public double error(Supply supply) {
      int beds = (int) supply.capacity();
      return units.apply(beds).isExact() ? Double.NaN : runs.apply(beds).error();
    }
  }
}
