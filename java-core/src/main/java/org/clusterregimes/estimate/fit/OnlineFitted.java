package org.clusterregimes.estimate.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.clusterregimes.data.Cohort;
import org.clusterregimes.data.InputException;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.data.rows.IdShares;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.Inference;
import org.clusterregimes.estimate.Online;
import org.clusterregimes.estimate.OnlineEstimate;
import org.clusterregimes.estimate.diagnosis.Findings;
import org.clusterregimes.estimate.law.HeldOutGain;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.study.EmptyCell;
import org.clusterregimes.estimate.variance.MeanOverOrders;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Averages;

/**
 * The one implementation behind {@link Online}, over one or more orders of the rows.
 *
 * <p>The estimate is the mean of the orders' estimates; see {@link MeanOverOrders} for its
 * variance. Averaging each row's scores instead would lose the martingale that the method rests on.
 *
 * @param orders the scored batches of each
 * @param gain summed over the batches of an average order
 * @param worth likewise, as {@link UnitWorth#sums}
 */
public record OnlineFitted(
    List<List<Online.Batch>> orders, HeldOutGain gain, double[] worth, Findings findings) {
  /** What one order of the rows comes to. */
  public record Order(
      Seed seed, List<Online.Batch> batches, double[] gain, double[] worth, IncidentLog incidents) {
    /** Scores every batch from the first on, given each row's. */
    public static Order of(Analysis analysis, int[] batch, int first, Seed seed, Workers workers) {
      IncidentLog incidents = new IncidentLog();
      List<Sequential.Scored> scored =
          new Sequential(analysis, batch, seed, incidents).from(first, workers);
      return new Order(
          seed,
          scored.stream().map(Sequential.Scored::batch).toList(),
          scored.stream()
              .map(Sequential.Scored::gain)
              .reduce(HeldOutGain.NONE, HeldOutGain::plus)
              .toArray(),
          Vectors.combination(
              Vectors.filled(scored.size(), 1),
              scored.stream().map(Sequential.Scored::worth).toList()),
          incidents);
    }
  }

  /**
   * Scores every batch from the first on, in each of some orders.
   *
   * @param batches each row's batch, given an order's seed
   */
  public static OnlineFitted of(
      Analysis analysis,
      Function<Seed, int[]> batches,
      int first,
      int repeats,
      Seed seed,
      Workers workers) {
    return of(analysis, batches, first, repeats, seed, workers, Map::of);
  }

  /** The same, if other processes score some of the orders. */
  public static OnlineFitted of(
      Analysis analysis,
      Function<Seed, int[]> batches,
      int first,
      int repeats,
      Seed seed,
      Workers workers,
      Supplier<Map<Seed, Order>> elsewhere) {
    InputException.require(
        analysis.computations().stream().noneMatch(Computation::isSampled),
        "A regime needs Monte Carlo, whose draws come from all the rows and not only the earlier"
            + " ones, so the online estimator is not valid for it. Use cr_gformula().");
    EmptyCell.refuse(analysis, Estimator.AIPW);
    Map<Seed, Order> done = elsewhere.get();
    List<Order> orders =
        Repeats.run(
            repeats,
            seed,
            workers,
            (own, threads) -> {
              Order known = done.get(own);
              Order order =
                  known == null
                      ? Order.of(analysis, batches.apply(own), first, own, threads)
                      : known;
              if (repeats > 1) {
                // Refuses an order that leaves too little to score.
                OnlineEstimate.of(order.batches);
              }
              return order;
            });
    Order one = orders.get(0);
    IncidentLog incidents = IncidentLog.joined(orders.stream().map(Order::incidents).toList());
    return new OnlineFitted(
        orders.stream().map(Order::batches).toList(),
        HeldOutGain.of(Averages.of(orders, Order::gain)),
        Averages.of(orders, Order::worth),
        Sequential.findings(analysis, first + one.batches.size(), one.seed, incidents));
  }

  /** These batches, which came after all the earlier rows, at the end of each earlier order. */
  public OnlineFitted after(
      List<List<Online.Batch>> earlier, HeldOutGain earlierGain, double[] earlierWorth) {
    return new OnlineFitted(
        earlier.stream()
            .map(order -> Stream.concat(order.stream(), orders.get(0).stream()).toList())
            .toList(),
        earlierGain.plus(gain),
        Vectors.of(earlierWorth.length, j -> earlierWorth[j] + worth[j]),
        findings);
  }

  private List<OnlineEstimate> pooled() {
    return orders.stream().map(OnlineEstimate::of).toList();
  }

  /** The mean estimates, with the covariance of a single order. */
  public Inference inference(Cohort cohort) {
    List<OnlineEstimate> pooled = pooled();
    double[] estimates = Averages.of(pooled, OnlineEstimate::estimates);
    double[][] covariance = new double[estimates.length][];
    Arrays.setAll(covariance, j -> Averages.of(pooled, order -> order.covariance()[j]));
    double ofAll = cohort.degreesOfFreedom();
    return Inference.wald(
        estimates,
        covariance,
        Double.isInfinite(ofAll) ? ofAll : Math.min(ofAll, degreesOfFreedom()));
  }

  /** From the effective number of ids that were scored, in the order that has the fewest. */
  private double degreesOfFreedom() {
    return IdShares.degreesOfFreedom(
        orders.stream()
            .mapToDouble(
                order ->
                    Math.pow(order.stream().mapToDouble(batch -> batch.moments().weight()).sum(), 2)
                        / order.stream()
                            .mapToDouble(batch -> batch.moments().weightSquares())
                            .sum())
            .min()
            .orElseThrow());
  }

  /** As {@link CrossFitted#seedErrors}. */
  public double[] seedErrors() {
    return Averages.errors(byOrder());
  }

  /** Each order's estimates. */
  public List<double[]> byOrder() {
    return pooled().stream().map(OnlineEstimate::estimates).toList();
  }

  /** The rows whose propensity was trimmed, in an average order. */
  public long trimmed() {
    return Math.round(
        orders.stream().flatMap(List::stream).mapToDouble(Online.Batch::trimmed).sum()
            / orders.size());
  }
}
