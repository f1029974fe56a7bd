package org.clusterregimes.learn.hazard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Learner;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.run.Seed;
import org.jspecify.annotations.Nullable;

/**
 * The overall curve, times a risk that any learner finds from the covariates and the period. So
 * hazards need be proportional only within a period, which holds a fifth of the exits.
 *
 * @param byCause empty for a cause with too few cases to learn from
 */
record LearnedHazard(List<Optional<Odds>> byCause, Forecast forecast, boolean external)
    implements HazardModel {

  private static final int EXITS_PER_PERIOD = 20;
  private static final int LEAST_CASES = 10;
  private static final double LEAST_CHANCE = 1e-3;
  private static final int ROWS_AT_ONCE = 8192;

  /** A model of whether a moment is a case, and the factor that turns its odds into a risk. */
  record Odds(Model model, double factor) {}

  /** Fits the sample's rows. Its targets are not read. */
  static LearnedHazard fit(
      Sample sample, Exits exits, Horizon horizon, Learner learner, boolean external, Seed seed) {
    Baseline overall = new Baseline(exits.times(), exits.marginalJumps(), periodEnds(exits));
    List<Optional<Odds>> byCause = new ArrayList<>();
    for (int cause = 0; cause < overall.causes(); cause++) {
      int code = cause + 1;
      if (Arrays.stream(exits.cause()).filter(own -> own == code).count() < LEAST_CASES) {
        byCause.add(Optional.empty());
        continue;
      }
      Seed own = seed.child(cause);
      CaseBase moments = CaseBase.draw(exits, overall, cause, own.child("moments").stream());
      PeriodRows rows =
          PeriodRows.of(
              sample.design(),
              Vectors.pick(sample.rows(), moments.person()),
              moments.period(),
              external);
      Sample drawn =
          new Sample(
              rows.design(),
              rows.rows(),
              moments.isCase(),
              Vectors.pick(sample.weight(), moments.person()),
              Vectors.pick(sample.unit(), moments.person()),
              Family.BINOMIAL);
      byCause.add(Optional.of(new Odds(learner.fit(drawn, own), moments.moments())));
    }
    return new LearnedHazard(byCause, new Forecast(overall, horizon, false), external);
  }

  private static int[] periodEnds(Exits exits) {
    int[] passed = exits.passed();
    if (passed.length == 0) {
      return new int[] {0};
    }
    long all = passed[passed.length - 1];
    int periods = (int) Math.max(1, Math.min(Horizon.MOST_PERIODS, all / EXITS_PER_PERIOD));
    return IntStream.rangeClosed(1, periods)
        .map(
            k ->
                1
                    + (int)
                        Arrays.stream(passed)
                            .filter(count -> (long) count * periods < k * all)
                            .count())
        .distinct()
        .toArray();
  }

  @Override
  public Hazards at(Design design, int[] rows, int @Nullable [] ids) {
    int causes = byCause.size();
    int periods = parts().isEmpty() ? 0 : forecast.baseline().periodEnds().length;
    double[][] risks = new double[periods * causes][];
    Arrays.setAll(risks, k -> Vectors.filled(rows.length, 1));
    for (int from = 0; from < rows.length; from += ROWS_AT_ONCE) {
      int to = Math.min(rows.length, from + ROWS_AT_ONCE);
      for (int period = 0; period < periods; period++) {
        int[] when = new int[to - from];
        Arrays.fill(when, period);
        PeriodRows some = PeriodRows.of(design, Arrays.copyOfRange(rows, from, to), when, external);
        for (int cause = 0; cause < causes; cause++) {
          if (byCause.get(cause).isPresent()) {
            double[] own =
                risks(
                    byCause.get(cause).get(),
                    some,
                    ids == null ? null : Arrays.copyOfRange(ids, from, to));
            System.arraycopy(own, 0, risks[period * causes + cause], from, own.length);
          }
        }
      }
    }
    return Hazards.sharing(forecast, rows.length, risks);
  }

  private static double[] risks(Odds odds, PeriodRows rows, int @Nullable [] ids) {
    double[] chances =
        ids == null
            ? odds.model().predict(rows.design(), rows.rows())
            : odds.model().predictTraining(rows.design(), rows.rows(), ids);
    return Vectors.of(
        chances.length,
        i -> {
          double chance = Vectors.clamp(chances[i], LEAST_CHANCE * LEAST_CHANCE, 1 - LEAST_CHANCE);
          return odds.factor() * chance / (1 - chance);
        });
  }

  @Override
  public List<Model> parts() {
    return byCause.stream().flatMap(Optional::stream).map(Odds::model).toList();
  }
}
