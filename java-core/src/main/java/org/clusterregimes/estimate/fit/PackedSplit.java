package org.clusterregimes.estimate.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.rows.Parcel;
import org.clusterregimes.estimate.Estimator;
import org.clusterregimes.estimate.study.Analysis;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.crossfit.EffectModels;
import org.clusterregimes.learn.crossfit.HeldOut;
import org.clusterregimes.learn.crossfit.IncidentLog;
import org.clusterregimes.learn.crossfit.NuisanceModels;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.clusterregimes.run.Seed;
import org.clusterregimes.run.Workers;

/**
 * A split's fit, as it passes from the process that made it to the one that values it. Of its
 * nuisance models only the predictions go, so it cannot start a bootstrap or score new people.
 */
public final class PackedSplit {
  private PackedSplit() {}

  /** Fits the split that has this seed. */
  public static double[] fitted(
      Analysis analysis, Estimator estimator, int folds, Seed seed, Workers workers) {
    HeldOut fit =
        SampleSplit.heldOut(
            SampleSplit.fitter(analysis, estimator, folds, seed), estimator, seed, workers);
    Map<KeptScores.Part, List<double[]>> scores = KeptScores.partsOf(fit);
    List<double[]> parts = new ArrayList<>();
    for (KeptScores.Part part : KeptScores.Part.values()) {
      parts.add(
          scores.getOrDefault(part, List.of()).stream().flatMapToDouble(Arrays::stream).toArray());
    }
    parts.add(fit.incidents().packed());
    for (Role role : Role.values()) {
      parts.add(
          fit.models().stream()
              .flatMapToInt(own -> Arrays.stream(own.aliasedColumns(role)))
              .asDoubleStream()
              .toArray());
    }
    EffectModels effects = analysis.effectModels();
    if (effects != null && effects.deploysAverage()) {
      fit.rankings().forEach(ranking -> parts.add(ModelFormat.encode(ranking.model())));
    }
    return Parcel.pack(parts);
  }

  public static HeldOut unpacked(Analysis analysis, int folds, double[] parcel) {
    Iterator<double[]> parts = Parcel.unpack(parcel).iterator();
    Map<String, double[]> scores = new HashMap<>();
    for (KeptScores.Part part : KeptScores.Part.values()) {
      scores.put(part.key(), parts.next());
    }
    HeldOut fit =
        new KeptScores(analysis, name -> scores.getOrDefault(name, new double[0])).fit(0, folds);
    IncidentLog incidents = IncidentLog.unpacked(parts.next());
    Map<Role, List<Model>> outlines = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      outlines.put(role, List.of(new Outline(Parcel.whole(parts.next()))));
    }
    List<EffectModels.Ranking> rankings = new ArrayList<>();
    for (EffectModels.Ranking own : fit.rankings()) {
      rankings.add(
          parts.hasNext()
              ? new EffectModels.Ranking(ModelFormat.decode(parts.next()), own.effects())
              : own);
    }
    return new HeldOut(
        fit.fold(),
        List.of(new NuisanceModels(analysis.scorer(), outlines)),
        fit.scores(),
        rankings,
        incidents);
  }

  /** All that the findings ask of a model. */
  private record Outline(int[] aliasedColumns) implements BuiltInModel {
    @Override
    public double[] predict(Design design, int[] rows) {
      throw new IllegalStateException("This model was fitted in another process.");
    }
  }
}
