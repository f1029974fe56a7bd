package org.clusterregimes.supply.several;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Chances;
import org.clusterregimes.regime.Draw;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Simulation;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.mixed.Averaged;
import org.clusterregimes.regime.population.PopulationOnly;
import org.clusterregimes.run.Seed;

/**
 * A ranking fills the treatments in order. Someone gets one of the first j just if a single
 * treatment with their joint capacity K_j would reach them. So with phi_(J+1) = phi0, the gain is
 * the sum over j of E[q(K_j) (phi_j - phi_(j+1))], which is the ranking's own routine once for
 * each.
 *
 * @param ranking a regime that still serves whom it served when it has more units
 */
public record InTurn(Regime ranking, int treatments) implements PopulationOnly {
  @Override
  public Allocation among(double[] weights) {
    return new Filled(ranking.among(weights), treatments, weights.length);
  }

  /** For the people in all of the ranking's rows, given the units of each treatment. */
  public Placement place(int[] units, Simulation simulation, Seed seed) {
    int people = ranking.kinds().length;
    double[] chances = new double[people * treatments];
    double[] before = new double[people];
    int[] arm = new int[people];
    int[] rank = new int[people];
    long total = 0;
    for (int j = 0; j < treatments; j++) {
      total = Math.min(people, total + units[j]);
      double[] reached = Chances.of(ranking, (int) total, simulation).values();
      // One seed draws one queue, whatever the units.
      Draw draw = Chances.draw(ranking, (int) total, seed);
      for (int i = 0; i < people; i++) {
        chances[j * people + i] = Math.max(0, reached[i] - before[i]);
        arm[i] = arm[i] == 0 && draw.treated()[i] ? j + 1 : arm[i];
      }
      before = reached;
      rank = draw.rank();
    }
    return new Placement(chances, arm, rank, 0);
  }

  private record Filled(Allocation queue, int treatments, int rows) implements Uncounted {
    private List<Supply> upTo(int j, List<Supply> supplies) {
      return supplies.stream()
          .map(supply -> Stocks.in(supply, treatments).together().get(j))
          .toList();
    }

    private double[] overNext(int j, double[] values) {
      return Vectors.of(
          rows,
          row -> values[j * rows + row] - (j + 1 < treatments ? values[(j + 1) * rows + row] : 0));
    }

    @Override
    public IntToDoubleFunction chances(Supply supply) {
      return new Nested(
          Stocks.in(supply, treatments).together().stream().map(queue::chances).toList(), rows);
    }

    @Override
    public double[] meanServed(double[] values, List<Supply> supplies) {
      return Vectors.combination(
          Vectors.filled(treatments, 1),
          IntStream.range(0, treatments)
              .mapToObj(j -> queue.meanServed(overNext(j, values), upTo(j, supplies)))
              .toList());
    }

    @Override
    public List<IntToDoubleFunction> displacements(double[] effects, List<Supply> supplies) {
      return Averaged.bySupply(
          IntStream.range(0, treatments)
              .mapToObj(j -> queue.displacements(overNext(j, effects), upTo(j, supplies)))
              .toList(),
          parts ->
              parts.stream()
                  .reduce(
                      (first, second) ->
                          row -> first.applyAsDouble(row) + second.applyAsDouble(row))
                  .orElseThrow());
    }

    @Override
    public boolean isNearKink(Supply supply) {
      return Stocks.in(supply, treatments).together().stream().anyMatch(queue::isNearKink);
    }
  }

  /** From the chances of getting one of the first j treatments. */
  private record Nested(List<IntToDoubleFunction> reached, int rows) implements ArmChances {
    @Override
    public double applyAsDouble(int row) {
      return upTo(reached.size(), row);
    }

    private double upTo(int arm, int row) {
      return arm == 0 ? 0 : reached.get(arm - 1).applyAsDouble(row);
    }

    @Override
    public double of(int arm, int row) {
      return arm == 0 ? 1 - applyAsDouble(row) : Math.max(0, upTo(arm, row) - upTo(arm - 1, row));
    }

    @Override
    public double dot(int row, double[] values) {
      double sum = 0;
      double before = 0;
      for (int j = 0; j < reached.size(); j++) {
        double own = upTo(j + 1, row);
        sum += (own - before) * values[j * rows + row];
        before = own;
      }
      return sum;
    }
  }
}
