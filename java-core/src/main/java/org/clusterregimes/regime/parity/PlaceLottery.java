package org.clusterregimes.regime.parity;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.Assignment;
import org.clusterregimes.regime.Draw;
import org.clusterregimes.regime.Plan;
import org.clusterregimes.regime.present.Lineup;
import org.jspecify.annotations.Nullable;

/** The people present, each of whom draws a place within their own stretch of the queue. */
record PlaceLottery(Places places, int capacity) implements Assignment {
  /** An ordinary line-up, if the draw can only decide among those with the very same stretch. */
  Assignment simplest() {
    double[] low = places.low();
    double[] high = places.high();
    int[] kind = places.kinds();
    int[] example = new int[Vectors.max(kind) + 1];
    for (int i = 0; i < kind.length; i++) {
      example[kind[i]] = i;
    }
    for (int k = 0; k < example.length; k++) {
      int i = example[k];
      boolean overlaps = k + 1 < example.length && high[i] > low[example[k + 1]];
      if (low[i] < places.stop() && (overlaps || high[i] > places.stop())) {
        return this;
      }
    }
    return lineup(Vectors.of(low.length, i -> (low[i] + high[i]) / 2));
  }

  private Assignment lineup(double[] place) {
    int[] rank = Vectors.denseRanks(place);
    Arrays.setAll(rank, i -> place[i] < places.stop() ? rank[i] : -1);
    return new Lineup(rank, Vectors.filled(rank.length, 1), capacity);
  }

  @Override
  public double planCount() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public List<Plan> plans() {
    throw new UnsupportedOperationException("The places can only be sampled.");
  }

  @Override
  public double @Nullable [] chances() {
    return null;
  }

  @Override
  public Draw draw(UniformRandomProvider random) {
    double[] low = places.low();
    return lineup(
            Vectors.of(low.length, i -> low[i] + random.nextDouble() * (places.high()[i] - low[i])))
        .draw(random);
  }
}
