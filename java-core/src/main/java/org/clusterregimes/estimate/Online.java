package org.clusterregimes.estimate;

import java.util.List;
import org.clusterregimes.estimate.fit.OnlineFitted;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * The online one-step estimator. Each batch is scored by nuisances, a ranking, shares and group
 * effects that were learned from earlier rows only. The scores' errors then form a martingale, so
 * the interval holds even where effects tie or the capacity sits on a group's edge.
 */
public final class Online {

  /**
   * All that the estimate needs of a scored batch.
   *
   * @param spread s, each score's standard deviation among the earlier rows
   * @param trimmed the number of rows whose propensity was bounded
   */
  public record Batch(ScoreMoments moments, double[] spread, int trimmed) {}

  /** The batches that one call scored, and the report on the models fitted to all the rows. */
  public record Result(List<Batch> batches, Report report) {}

  private Online() {}

  /**
   * Scores the batches from {@code first} on. To add data, append it as a new batch, score that one
   * alone, and give {@link OnlineEstimate} the old summaries and the new.
   *
   * @param batch each row's batch, as from {@link Batches}
   */
  public static Result run(Study study, int[] batch, int first, Seed seed, Workers workers) {
    OnlineFitted fit = OnlineFitted.of(Analysis.of(study), own -> batch, first, 1, seed, workers);
    return new Result(fit.orders().get(0), fit.findings().toReport());
  }
}
