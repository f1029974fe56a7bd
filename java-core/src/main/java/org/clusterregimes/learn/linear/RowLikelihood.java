package org.clusterregimes.learn.linear;

import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.regression.Link;

/** That of a linear or logistic regression: a sum over the rows. */
public record RowLikelihood(Sample sample) implements Likelihood {
  @Override
  public void evaluate(double[] predictor, double[] residual, double[] curvature) {
    Link link = Link.of(sample.family());
    double[] weight = sample.weight();
    double[] target = sample.target();
    for (int i = 0; i < predictor.length; i++) {
      double mean = link.mean(predictor[i]);
      residual[i] = weight[i] * (target[i] - mean);
      curvature[i] = weight[i] * link.variance(mean);
    }
  }

  @Override
  public double loss(double[] predictor) {
    Link link = Link.of(sample.family());
    double loss = 0;
    for (int i = 0; i < predictor.length; i++) {
      loss += sample.weight()[i] * link.loss(sample.target()[i], predictor[i]);
    }
    return loss;
  }

  @Override
  public boolean isQuadratic() {
    return sample.family() == Family.GAUSSIAN;
  }
}
