package org.clusterregimes.learn.linear;

import java.util.List;
import org.clusterregimes.data.Design;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.learn.Family;
import org.clusterregimes.learn.Glm;
import org.clusterregimes.learn.regression.BuiltInModel;
import org.clusterregimes.learn.regression.Link;

/**
 * A fitted {@link Glm}. An aliased column has coefficient zero.
 *
 * @param runaway the direction in which the coefficients ran off, if the data separate; else empty
 */
public record LinearModel(
    Family family, double[] coefficients, List<Alias> aliases, double[] runaway)
    implements BuiltInModel {

  @Override
  public boolean isSeparated() {
    return runaway.length > 0;
  }

  @Override
  public double[] predict(Design design, int[] rows) {
    int[] order = design.byLength(rows);
    double[] means = new double[rows.length];
    Vectors.scatter(design.linearPredictor(Vectors.pick(rows, order), coefficients), order, means);
    return Link.of(family).toMeans(means);
  }

  @Override
  public boolean supports(Design design, int row) {
    for (Alias alias : aliases) {
      if (!alias.holdsAt(design, row)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean supportsEveryone() {
    return aliases.isEmpty();
  }

  @Override
  public int[] aliasedColumns() {
    return aliases.stream().mapToInt(Alias::column).sorted().toArray();
  }
}
