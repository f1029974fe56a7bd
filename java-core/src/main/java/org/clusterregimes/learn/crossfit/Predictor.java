package org.clusterregimes.learn.crossfit;

import java.util.List;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.Role;
import org.clusterregimes.learn.TableModel;
import org.clusterregimes.learn.hazard.CensoredModel;
import org.jspecify.annotations.Nullable;

/**
 * Asks a role's models about some people.
 *
 * @param ids theirs, if they were in the training sample
 * @param incidents takes any trouble with people who were not
 */
public record Predictor(Role role, int[] people, int @Nullable [] ids, IncidentLog incidents) {
  /** As {@link #predict}, into each person's place. A supplied table is there already. */
  void fill(Model model, Design design, int[] rows, double[] target) {
    if (!(model instanceof TableModel table && table.predictions() == target)) {
      Vectors.scatter(predict(model, design, rows), people, target);
    }
  }

  /** The people are shown by these rows. */
  double[] predict(Model model, Design design, int[] rows) {
    if (ids != null) {
      return model.predictTraining(design, rows, ids);
    }
    for (Model part : model instanceof CensoredModel censored ? censored.parts() : List.of(model)) {
      incidents.locate(role, part, design, rows, people);
    }
    return model.predict(design, rows);
  }
}
