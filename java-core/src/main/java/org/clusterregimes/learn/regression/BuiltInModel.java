package org.clusterregimes.learn.regression;

import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;

/** A model of the library's own, whose saved layout is kept with all the others. */
public interface BuiltInModel extends Model {
  /** Whether {@link #supports} is known to hold for any row, which saves asking. */
  default boolean supportsEveryone() {
    return false;
  }

  @Override
  default void write(ModelFormat.Writer out) {
    out.add(this);
  }
}
