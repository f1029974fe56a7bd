package org.clusterregimes.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.InputException;
import org.clusterregimes.run.Seed;

/**
 * An additive model: a penalised spline for each numeric column and a shrunken effect for each
 * factor, with the amount of smoothing chosen from the data.
 */
public final class Gam implements Learner {
  @Override
  public Model fit(Sample sample, Seed seed) {
    return additive(sample);
  }

  static AdditiveModel additive(Sample sample) {
    Features features = Features.of(sample);
    double[][] columns = features.columns(sample.design(), sample.rows());
    List<Term> terms = new ArrayList<>();
    for (int feature = 0; feature < features.count(); feature++) {
      terms.add(
          features.levels(feature) > 0
              ? new LevelTerm(feature, features.levels(feature))
              : SplineTerm.of(feature, columns[feature]));
    }
    InputException.require(
        terms.stream().mapToInt(Term::width).sum() <= Design.MAX_COLUMNS,
        "The splines would need more than "
            + Design.MAX_COLUMNS
            + " columns. Use fewer covariates, or the learner \"glm\" or \"boost\".");
    return fitTerms(sample, features, terms);
  }

  /** The model refitted with the products of two features that its residuals call for, if any. */
  static AdditiveModel withProducts(Sample sample, AdditiveModel additive) {
    double[] fitted = additive.predict(sample.design(), sample.rows());
    List<ProductTerm> products = ProductTerm.screen(additive.features(), sample, fitted);
    if (products.isEmpty()) {
      return additive;
    }
    List<Term> terms = Stream.concat(additive.terms().stream(), products.stream()).toList();
    return fitTerms(sample, additive.features(), terms);
  }

  /** The mean alone. */
  static AdditiveModel constant(Sample sample) {
    double[] intercept = {sample.family().link(sample.meanTarget())};
    return new AdditiveModel(sample.family(), Features.of(sample), List.of(), intercept);
  }

  static AdditiveModel fitTerms(Sample sample, Features features, List<Term> terms) {
    Design basis = AdditiveModel.expand(features, terms, sample.design(), sample.rows());
    return new AdditiveModel(
        sample.family(), features, terms, PenalisedFit.coefficients(sample, basis, terms));
  }
}
