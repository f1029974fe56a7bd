package org.clusterregimes.learn.hazard;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Grouping;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.linear.Likelihood;
import org.clusterregimes.run.Workers;

/**
 * Cox's partial likelihood, with Breslow's ties. A row's target is the number of times at which it
 * was at risk, with a minus sign unless it failed at the last. The design's first column is
 * constant.
 *
 * <p>The steadied form is for censoring, which is often rare or comes in batches. It adds a prior
 * worth one failure, so that a level in which nobody was lost has a finite effect. And those who
 * fail together count as at risk by Efron's mean share, since Breslow's would flatten the effects.
 */
final class CoxLikelihood implements Likelihood {
  private final Sample sample;
  private final int[] reach;
  private final boolean[] fails;
  private final double[] failed;
  private final double[] tiedShare;
  private final double[] prior;
  private final double[] risk;
  private final double[] atRisk;

  CoxLikelihood(Sample sample, boolean steadied) {
    this.sample = sample;
    reach = Arrays.stream(sample.target()).mapToInt(target -> (int) Math.abs(target)).toArray();
    fails = new boolean[reach.length];
    failed = new double[Vectors.max(reach) + 1];
    int[] together = new int[failed.length];
    for (int i = 0; i < reach.length; i++) {
      fails[i] = sample.target()[i] > 0;
      failed[reach[i]] += fails[i] ? sample.weight()[i] : 0;
      together[reach[i]] += fails[i] ? 1 : 0;
    }
    tiedShare =
        Vectors.of(failed.length, t -> steadied && together[t] > 1 ? 0.5 - 0.5 / together[t] : 0);
    prior = Vectors.of(reach.length, i -> steadied ? sample.weight()[i] / reach.length : 0);
    risk = new double[reach.length];
    atRisk = new double[failed.length];
  }

  /** Fills in the rows' weighted risks and their sums, all divided by exp of the result. */
  private double sumRisks(double[] predictor) {
    double largest = StatUtils.max(predictor);
    double[] tied = new double[atRisk.length];
    Arrays.fill(atRisk, 0);
    for (int i = 0; i < risk.length; i++) {
      risk[i] = sample.weight()[i] * Math.exp(predictor[i] - largest);
      atRisk[reach[i]] += risk[i];
      tied[reach[i]] += fails[i] ? risk[i] : 0;
    }
    double sum = 0;
    for (int t = atRisk.length - 1; t > 0; t--) {
      sum += atRisk[t];
      atRisk[t] = Math.max(Double.MIN_NORMAL, sum - tiedShare[t] * tied[t]);
    }
    return largest;
  }

  @Override
  public void evaluate(double[] predictor, double[] residual, double[] curvature) {
    sumRisks(predictor);
    double[] cumulative = new double[failed.length];
    for (int t = 1; t < failed.length; t++) {
      cumulative[t] = cumulative[t - 1] + failed[t] / atRisk[t];
    }
    double centre = Vectors.mean(predictor, sample.weight());
    for (int i = 0; i < risk.length; i++) {
      int t = reach[i];
      double expected =
          risk[i] * (cumulative[t] - (fails[i] ? tiedShare[t] * failed[t] / atRisk[t] : 0));
      residual[i] =
          (fails[i] ? sample.weight()[i] : 0) - expected - prior[i] * (predictor[i] - centre);
      curvature[i] = expected + prior[i];
    }
  }

  @Override
  public double loss(double[] predictor) {
    double largest = sumRisks(predictor);
    double centre = Vectors.mean(predictor, sample.weight());
    double loss = 0;
    for (int i = 0; i < risk.length; i++) {
      loss += prior[i] * (predictor[i] - centre) * (predictor[i] - centre) / 2;
      loss +=
          fails[i] ? sample.weight()[i] * (largest + Math.log(atRisk[reach[i]]) - predictor[i]) : 0;
    }
    return loss;
  }

  /**
   * Takes off the square of each risk set's mean row. That leaves nothing to fix the intercept, so
   * the square of their overall mean is put back, which keeps the predictors centred and moves
   * nothing else.
   */
  @Override
  public void couple(double[][] lowerTriangle) {
    int columns = lowerTriangle.length;
    double[] running = new double[columns];
    double[] mean = new double[columns];
    double[] overall = new double[columns];
    Grouping byReach = Grouping.of(Vectors.range(reach.length), reach);
    for (int group = byReach.count() - 1; group >= 0; group--) {
      Workers.checkCancelled();
      int[] members = byReach.members(group);
      int t = reach[members[0]];
      Arrays.fill(mean, 0);
      for (int i : members) {
        addRow(running, risk[i], i);
        if (fails[i] && tiedShare[t] > 0) {
          addRow(mean, -tiedShare[t] * risk[i], i);
        }
      }
      if (failed[t] > 0) {
        for (int j = 0; j < columns; j++) {
          mean[j] = (mean[j] + running[j]) / atRisk[t];
        }
        addSquare(lowerTriangle, -failed[t], mean);
        Vectors.addScaled(overall, failed[t], mean);
      }
    }
    addSquare(lowerTriangle, 1 / Vectors.sum(failed), overall);
    if (prior[0] > 0) {
      addSquare(
          lowerTriangle,
          -1 / Vectors.sum(prior),
          sample.design().transposeTimes(sample.rows(), prior));
    }
  }

  private void addRow(double[] sum, double factor, int i) {
    Design design = sample.design();
    int row = sample.rows()[i];
    for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
      sum[design.column(entry)] += factor * design.value(entry);
    }
  }

  private static void addSquare(double[][] lowerTriangle, double factor, double[] vector) {
    for (int j = 0; j < vector.length; j++) {
      Vectors.addScaled(lowerTriangle[j], factor * vector[j], vector);
    }
  }
}
