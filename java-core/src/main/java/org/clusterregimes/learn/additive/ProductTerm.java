package org.clusterregimes.learn.additive;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.clusterregimes.data.DesignBuilder;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Sample;
import org.clusterregimes.learn.features.Features;
import org.clusterregimes.learn.features.Standardised;
import org.clusterregimes.run.Workers;

/** The product of two features. Trees are slow to find one whose factors do nothing alone. */
public record ProductTerm(Standardised left, Standardised right) implements Term {
  private static final int MAX_FEATURES = 40;
  private static final int MAX_PRODUCTS = 8;

  /** The products that explain more of the residuals than the best of so many would by chance. */
  static List<ProductTerm> screen(Features features, Sample sample, double[] fitted) {
    double[][] columns = features.columns(sample.design(), sample.rows());
    double[] weightedResidual =
        Vectors.of(fitted.length, i -> sample.weight()[i] * (sample.target()[i] - fitted[i]));
    Map<Standardised, double[]> scaled = new LinkedHashMap<>();
    for (int feature = 0; feature < features.count(); feature++) {
      if (features.levels(feature) == 0 && scaled.size() < MAX_FEATURES) {
        Standardised scale = Standardised.of(feature, columns[feature]);
        scaled.put(scale, scale.apply(columns[feature]));
      }
    }
    List<Map.Entry<ProductTerm, Double>> strengths = new ArrayList<>();
    scaled.forEach(
        (left, leftValues) ->
            scaled.forEach(
                (right, rightValues) -> {
                  if (left.feature() < right.feature()) {
                    double strength = chiSquared(leftValues, rightValues, weightedResidual);
                    strengths.add(Map.entry(new ProductTerm(left, right), strength));
                  }
                }));
    double byChance = 2 * Math.log(strengths.size() + 1.0);
    return strengths.stream()
        .filter(product -> product.getValue() > byChance)
        .sorted(Map.Entry.<ProductTerm, Double>comparingByValue().reversed())
        .limit(MAX_PRODUCTS)
        .map(Map.Entry::getKey)
        .toList();
  }

  private static double chiSquared(double[] left, double[] right, double[] residual) {
    Workers.checkCancelled();
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < residual.length; i++) {
      double score = left[i] * right[i] * residual[i];
      sum += score;
      squares += score * score;
    }
    return squares > 0 ? sum * sum / squares : 0;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public void addEntries(double[] features, int firstColumn, DesignBuilder row) {
    row.add(
        firstColumn, left.apply(features[left.feature()]) * right.apply(features[right.feature()]));
  }

  @Override
  public void addTo(double[] predictor, double[][] features, double[] coefficients) {
    for (int i = 0; i < predictor.length; i++) {
      predictor[i] +=
          coefficients[0]
              * left.apply(features[left.feature()][i])
              * right.apply(features[right.feature()][i]);
    }
  }

  @Override
  public List<double[][]> directions(double[] mass) {
    return List.<double[][]>of(new double[][] {{1}});
  }
}
