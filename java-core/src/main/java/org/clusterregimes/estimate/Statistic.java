package org.clusterregimes.estimate;

import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Chances;
import org.clusterregimes.regime.Computation;
import org.clusterregimes.regime.GivenCluster;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Simulation;
import org.clusterregimes.regime.Supply;

/** Numbers that follow from a law and a regime, such as the chances of each count. */
public interface Statistic {
  double[] of(Law law);

  Computation computation();

  /** As {@link Regime#fromDraws}. */
  Statistic fromDraws(int part, int parts);

  /** The Monte Carlo standard error of each number, after a transformation. */
  default double[] monteCarloError(Law law, Function<double[], double[]> transform) {
    return Simulation.error(part -> transform.apply(fromDraws(part, Simulation.PARTS).of(law)));
  }

  /** The distribution of the count of events in a cluster drawn from the law. */
  record Counts(Regime regime, Supply supply) implements Statistic {
    @Override
    public double[] of(Law law) {
      return regime
          .among(law.share())
          .counts(law.untreated(), law.treated(), List.of(supply))
          .get(0);
    }

    @Override
    public Computation computation() {
      return regime.computation(supply);
    }

    @Override
    public Statistic fromDraws(int part, int parts) {
      return new Counts(regime.fromDraws(part, parts), supply);
    }
  }

  /** The distribution of the count of events among the law's rows, each present once. */
  record GivenCounts(GivenCluster cluster) implements Statistic {
    @Override
    public double[] of(Law law) {
      return cluster.counts(law.untreated(), law.treated());
    }

    @Override
    public Computation computation() {
      return cluster.computation();
    }

    @Override
    public Statistic fromDraws(int part, int parts) {
      return new GivenCounts(cluster.fromDraws(part, parts));
    }
  }

  /** The mean outcome of the law's rows, each present once. */
  record GivenValue(Chances chances) implements Statistic {
    @Override
    public double[] of(Law law) {
      double[] chance = chances.values();
      double[] means =
          Vectors.of(
              chance.length,
              i -> law.untreated()[i] + chance[i] * (law.treated()[i] - law.untreated()[i]));
      return new double[] {StatUtils.mean(means)};
    }

    @Override
    public Computation computation() {
      return chances.computation();
    }

    @Override
    public Statistic fromDraws(int part, int parts) {
      return new GivenValue(new Chances(chances.parts().get(part), chances.parts(), computation()));
    }
  }
}
