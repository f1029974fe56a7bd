package org.clusterregimes.supply;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Allocation;
import org.clusterregimes.regime.Mixture;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;
import org.clusterregimes.regime.queue.QueueAllocation;
import org.clusterregimes.supply.ward.Demand;
import org.clusterregimes.supply.ward.Loaded;

/**
 * Serves a queue until the mean cost reaches the budget. That is an ordinary capacity in the
 * population weighted by cost. A row's r is -price (q K - E[q s]), where the price is the ratio of
 * the means of D and K at the threshold.
 */
record Budget(Regime regime, Demand demand) implements Loaded {
  /**
   * A free treatment takes this share of the mean cost, so that its rows keep their place in the
   * queue.
   */
  private static final double NEXT_TO_NOTHING = 1e-13;

  @Override
  public Allocation among(double[] weights) {
    if (regime instanceof Mixture mixture) {
      return new Mixture(
              mixture.regimes().stream().<Regime>map(part -> new Budget(part, demand)).toList(),
              mixture.chance())
          .among(weights);
    }
    double usual = Vectors.mean(demand.load(), weights);
    double least = usual > 0 ? NEXT_TO_NOTHING * usual : Demand.LEAST_LOAD;
    double[] cost = Vectors.of(weights.length, row -> Math.max(least, demand.load()[row]));
    if (!(regime.among(Vectors.of(cost.length, row -> weights[row] * cost[row]))
        instanceof QueueAllocation queue)) {
      throw new InputException("A budget takes a priority rule, a lottery, or a mixture of those.");
    }
    return new Spending(
        queue, cost, demand.burden().score(), Vectors.mean(cost, weights), 2 * least);
  }

  private record Spending(
      QueueAllocation queue, double[] cost, double[] score, double meanCost, double slack)
      implements Uncounted {
    private Supply share(Supply budget) {
      return Supply.large(Math.min(1, (budget.capacity() + slack) / meanCost));
    }

    private double[] perCost(double[] values) {
      return Vectors.of(values.length, row -> values[row] / cost[row]);
    }

    @Override
    public IntToDoubleFunction chances(Supply budget) {
      return queue.chances(share(budget));
    }

    @Override
    public double[] meanServed(double[] values, List<Supply> budgets) {
      return Arrays.stream(
              queue.meanServed(perCost(values), budgets.stream().map(this::share).toList()))
          .map(mean -> mean * meanCost)
          .toArray();
    }

    @Override
    public List<IntToDoubleFunction> displacements(double[] effects, List<Supply> budgets) {
      double[] spent = meanServed(cost, budgets);
      List<Supply> shares = budgets.stream().map(this::share).toList();
      double[] worth = queue.atThresholds(perCost(effects), shares);
      double[] costliness = queue.atThresholds(perCost(score), shares);
      return IntStream.range(0, spent.length)
          .<IntToDoubleFunction>mapToObj(
              s -> {
                // K is noisy, and must not turn a price round.
                double price = worth[s] / Vectors.clamp(costliness[s], 0.5, 2);
                IntToDoubleFunction chance = queue.chances(shares.get(s));
                return row -> -price * (chance.applyAsDouble(row) * score[row] - spent[s]);
              })
          .toList();
    }

    @Override
    public double threshold(Supply budget) {
      return queue.threshold(share(budget));
    }

    @Override
    public boolean isNearKink(Supply budget) {
      return queue.isNearKink(share(budget));
    }
  }
}
