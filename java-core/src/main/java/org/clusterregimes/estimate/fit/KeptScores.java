package org.clusterregimes.estimate.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.clusterregimes.data.rows.Parcel;
import org.clusterregimes.data.rows.Stacked;
import org.clusterregimes.estimate.diagnosis.Findings;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.estimate.value.ScoredRows;
import org.clusterregimes.estimate.value.TreatmentChances;
import org.clusterregimes.estimate.variance.Strata;
import org.clusterregimes.learn.TableModel;
import org.clusterregimes.learn.casemix.Target;
import org.clusterregimes.learn.crossfit.EffectModels;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.learn.crossfit.Scorer;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;
import org.clusterregimes.score.Instrument;
import org.clusterregimes.score.Scores;
import org.clusterregimes.supply.FittedRows;

/**
 * A cross-fit's held-out predictions as flat arrays, one split after another, from which any supply
 * can be valued without fitting again. Saved fits hold them, so their names and layout never
 * change.
 */
public final class KeptScores {
  /** Past so many numbers, fitting again costs less than keeping them. */
  private static final long MOST = 30_000_000;

  /** What is kept of each split. */
  enum Part {
    FOLD,
    MEANS,
    PROPENSITIES,
    LEAST,
    RANKINGS,
    FOLLOW_UP,
    TARGET,
    UPTAKE,
    RISES;

    /** As saved fits have it. */
    String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Function<String, double[]> arrays;
  private final Analysis analysis;
  private final int splits;

  /** An array that was not kept is empty. */
  public KeptScores(Analysis analysis, Function<String, double[]> arrays) {
    this.analysis = analysis;
    this.arrays = arrays;
    splits = arrays.apply(Part.FOLD.key()).length / analysis.cohort().size();
  }

  /** By name, or none if they are too many. */
  static Map<String, double[]> of(List<HeldOut> fits, double[] deployed) {
    Map<String, List<double[]>> parts = new TreeMap<>();
    for (HeldOut fit : fits) {
      partsOf(fit)
          .forEach(
              (part, own) ->
                  parts.computeIfAbsent(part.key(), key -> new ArrayList<>()).addAll(own));
    }
    parts.put("deployed", List.of(deployed));
    Map<String, double[]> flat = new TreeMap<>();
    if (parts.values().stream().flatMap(List::stream).mapToLong(own -> own.length).sum() <= MOST) {
      parts.forEach(
          (name, own) ->
              flat.put(name, own.isEmpty() ? new double[0] : Stacked.of(own.size(), own::get)));
    }
    return flat;
  }

  static Map<Part, List<double[]>> partsOf(HeldOut fit) {
    Scores scores = fit.scores();
    Map<Part, List<double[]>> parts = new EnumMap<>(Part.class);
    parts.put(Part.FOLD, List.of(Parcel.numbers(fit.fold())));
    parts.put(Part.MEANS, List.of(scores.means()));
    parts.put(Part.PROPENSITIES, List.of(scores.propensities()));
    parts.put(Part.LEAST, List.of(scores.least()));
    parts.put(Part.RANKINGS, fit.rankings().stream().map(EffectModels.Ranking::effects).toList());
    if (scores.followed().length > 0) {
      parts.put(Part.FOLLOW_UP, List.of(scores.response(), scores.followed(), scores.known()));
    }
    if (scores.hasTargetRows()) {
      parts.put(Part.TARGET, List.of(scores.populationMeans()));
    }
    Instrument by = scores.instrument();
    if (by != null) {
      parts.put(Part.UPTAKE, List.of(by.uptake()[0], by.uptake()[1], by.compliance()));
      parts.put(
          Part.RISES,
          Stream.of(by.overall(), by.unmoved())
              .map(own -> new double[] {own.share(), own.mean(), own.error()})
              .toList());
    }
    return parts;
  }

  /** One split's part of an array, in so many pieces; none if it was not kept. */
  private double[][] pieces(Part part, int split, int count) {
    double[] all = arrays.apply(part.key());
    double[][] pieces = new double[all.length == 0 ? 0 : count][];
    Arrays.setAll(pieces, j -> Stacked.part(all, split * count + j, all.length / splits / count));
    return pieces;
  }

  private Scores scores(int split) {
    Scorer scorer = analysis.scorer();
    Scores blank = scorer.blank();
    double[][] followUp = pieces(Part.FOLLOW_UP, split, 3);
    boolean censored = followUp.length > 0;
    Target target = scorer.target();
    return new Scores(
        blank.arm(),
        censored ? followUp[0] : blank.response(),
        pieces(Part.MEANS, split, scorer.arms()),
        pieces(Part.PROPENSITIES, split, scorer.arms() - 1),
        blank.trim(),
        pieces(Part.LEAST, split, 1)[0],
        censored ? followUp[1] : blank.followed(),
        censored ? followUp[2] : blank.known(),
        target == null ? null : target.mix(pieces(Part.TARGET, split, scorer.arms())),
        blank.instrument() == null ? null : instrument(split, blank.treatment()));
  }

  private Instrument instrument(int split, int[] treatment) {
    double[][] uptake = pieces(Part.UPTAKE, split, 3);
    List<Instrument.Rise> rises =
        Arrays.stream(pieces(Part.RISES, split, 2))
            .map(own -> new Instrument.Rise(own[0], own[1], own[2]))
            .toList();
    return new Instrument(
        treatment, Arrays.copyOf(uptake, 2), uptake[2], rises.get(0), rises.get(1));
  }

  HeldOut fit(int split, int folds) {
    return new HeldOut(
        Parcel.whole(pieces(Part.FOLD, split, 1)[0]),
        List.of(),
        scores(split),
        Arrays.stream(pieces(Part.RANKINGS, split, folds))
            .map(own -> new EffectModels.Ranking(new TableModel(own), own))
            .toList(),
        new IncidentLog());
  }

  /** Under the analysis's regimes and supplies, by the fit's own folds and seed. */
  public Rescored rescored(int folds, Seed seed, Workers workers) {
    double[] weights = analysis.cohort().weight();
    double[] effects = arrays.apply("deployed");
    List<HeldOut> fits = IntStream.range(0, splits).mapToObj(split -> fit(split, folds)).toList();
    Scores averaged = Scores.averaged(fits.stream().map(HeldOut::scores).toList());
    // The last is the deployed rule's.
    List<TreatmentChances> chances =
        workers.map(
            splits + (analysis.optimal() == null ? 0 : 1),
            split -> {
              if (split == splits) {
                return analysis.deployed(
                    analysis.rationing(FittedRows.of(averaged, weights, 1, 1, seed)), effects);
              }
              HeldOut fit = fits.get(split);
              FittedRows rows =
                  FittedRows.of(fit.scores(), weights, splits, folds, Repeats.seedOf(seed, split));
              return analysis.heldOut(
                  analysis.rationing(rows), analysis.unlessIdle(fit, effects), weights);
            });
    chances.forEach(own -> own.prepared(workers.threads()));
    TreatmentChances deployed = chances.get(analysis.optimal() == null ? 0 : splits);
    HeldOut first = fits.get(0);
    return new Rescored(
        IntStream.range(0, splits)
            .mapToObj(
                split ->
                    new ScoredRows(fits.get(split).scores(), analysis.compared(chances.get(split))))
            .toList(),
        Findings.of(
            analysis,
            new HeldOut(first.fold(), List.of(), averaged, first.rankings(), first.incidents()),
            null,
            false,
            deployed,
            Strata.of(deployed, analysis.scorer().rows())));
  }
}
