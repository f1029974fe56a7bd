package org.clusterregimes.learn.hazard;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.linear.LinearFits;
import org.clusterregimes.learn.linear.LinearModel;
import org.jspecify.annotations.Nullable;

/** Cox's proportional hazards, with a model for each cause. */
record CoxModel(List<LinearModel> parts, Forecast forecast) implements HazardModel {
  private static final double LARGEST_PREDICTOR = 300;

  /**
   * Fits the sample's rows. Its targets are not read.
   *
   * @param steadied as for {@link CoxLikelihood}. The baseline then reduces to Kaplan-Meier's, and
   *     is otherwise Breslow's.
   */
  static CoxModel fit(
      Sample sample,
      Exits exits,
      Horizon horizon,
      boolean steadied,
      @Nullable HazardModel earlier) {
    List<LinearModel> before = earlier instanceof CoxModel cox ? cox.parts : List.of();
    List<LinearModel> parts = new ArrayList<>();
    double[][] jumps = new double[exits.causes()][];
    for (int cause = 1; cause <= jumps.length; cause++) {
      LinearModel model =
          fitCause(
              sample,
              exits,
              cause,
              steadied,
              cause <= before.size() ? before.get(cause - 1) : null);
      parts.add(model);
      double[] risk = risks(model, sample.design(), sample.rows());
      Arrays.setAll(risk, i -> risk[i] * exits.weight()[i]);
      jumps[cause - 1] = jumps(exits, cause, risk, steadied);
    }
    Baseline baseline =
        new Baseline(exits.times(), jumps, Exits.count(exits.times(), horizon.time(), true));
    return new CoxModel(parts, new Forecast(baseline, horizon, true));
  }

  private static LinearModel fitCause(
      Sample sample, Exits exits, int cause, boolean steadied, @Nullable LinearModel earlier) {
    Design design = sample.design();
    if (Arrays.stream(exits.cause()).noneMatch(own -> own == cause)) {
      return new LinearModel(
          Family.GAUSSIAN, new double[design.columns()], List.of(), new double[0]);
    }
    double[] target =
        Vectors.of(
            sample.size(), i -> exits.cause()[i] == cause ? exits.reach()[i] : -exits.reach()[i]);
    LinearModel model =
        new LinearFits(own -> new CoxLikelihood(own, steadied))
            .fit(
                new Sample(
                    design, sample.rows(), target, sample.weight(), sample.unit(), Family.GAUSSIAN),
                earlier);
    if (model.isSeparated()) {
      // Only differences in risk count, so the rows that ran off are the ones that left the
      // majority.
      model.runaway()[0] -= new Median().evaluate(design.times(sample.rows(), model.runaway()));
    }
    return model;
  }

  private static double[] jumps(Exits exits, int cause, double[] weightedRisk, boolean steadied) {
    double[] failed = exits.leaving(cause, exits.weight());
    double[] stayed = exits.staying(weightedRisk);
    double[] left = new double[failed.length];
    for (int any = 1; any <= exits.causes(); any++) {
      Vectors.addScaled(left, 1, exits.leaving(any, weightedRisk));
    }
    return Vectors.of(
        failed.length,
        t ->
            steadied
                ? Exits.jump(left[t], stayed[t]) * failed[t] / left[t]
                : failed[t] / (left[t] + stayed[t]));
  }

  private static double[] risks(LinearModel model, Design design, int[] rows) {
    double[] risks = model.predict(design, rows);
    Arrays.setAll(
        risks, i -> Math.exp(Vectors.clamp(risks[i], -LARGEST_PREDICTOR, LARGEST_PREDICTOR)));
    return risks;
  }

  @Override
  public Hazards at(Design design, int[] rows, int @Nullable [] ids) {
    return Hazards.sharing(
        forecast,
        rows.length,
        parts.stream().map(part -> risks(part, design, rows)).toArray(double[][]::new));
  }
}
