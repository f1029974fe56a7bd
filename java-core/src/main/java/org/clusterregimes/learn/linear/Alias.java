package org.clusterregimes.learn.linear;

import java.util.List;
import org.clusterregimes.data.Design;

/**
 * A combination of columns that is zero on every training row.
 *
 * @param column the column that was dropped for it, whose coefficient in the combination is 1
 * @param scale that column's root mean square
 */
public record Alias(int column, double[] combination, double scale) {
  /** A row that breaks the relation has a mean which the training rows do not determine. */
  boolean holdsAt(Design design, int row) {
    double sum = 0;
    double magnitude = scale;
    for (int entry = design.start(row); entry < design.start(row + 1); entry++) {
      double part = design.value(entry) * combination[design.column(entry)];
      sum += part;
      magnitude += Math.abs(part);
    }
    return Math.abs(sum) <= 1e-7 * magnitude;
  }

  public static boolean[] mask(List<Alias> aliases, int columns) {
    boolean[] aliased = new boolean[columns];
    aliases.forEach(alias -> aliased[alias.column()] = true);
    return aliased;
  }
}
