package org.clusterregimes.learn;

import java.util.List;
import org.clusterregimes.data.Design;

/** A fitted {@link Glm}. An aliased column has coefficient zero. */
record LinearModel(Family family, double[] coefficients, List<Alias> aliases, boolean isSeparated)
    implements Model {

  @Override
  public double[] predict(Design design, int[] rows) {
    return family.toMeans(design.linearPredictor(rows, coefficients));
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
  public int[] aliasedColumns() {
    return aliases.stream().mapToInt(Alias::column).sorted().toArray();
  }

  @Override
  public void write(ModelFormat.Writer out) {
    out.choice(ModelFormat.Kind.LINEAR).choice(family).numbers(coefficients);
    out.list(aliases, Alias::write);
  }

  static Model read(ModelFormat.Reader in) {
    return new LinearModel(in.choice(Family.values()), in.numbers(), in.list(Alias::read), false);
  }
}
