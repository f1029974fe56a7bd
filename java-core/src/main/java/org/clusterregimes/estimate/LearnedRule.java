package org.clusterregimes.estimate;

import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Model;

/**
 * The effect model learned from all the rows: the one to apply to new people.
 *
 * @param effects its predictions for the cohort
 */
public record LearnedRule(Model model, double[] effects) {
  static LearnedRule of(Model model, OptimalCurve optimal) {
    Design design = optimal.learning().regression().design();
    return new LearnedRule(model, model.predict(design, Vectors.range(design.rows())));
  }
}
