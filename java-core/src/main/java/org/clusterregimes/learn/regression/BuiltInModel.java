package org.clusterregimes.learn.regression;

import org.clusterregimes.learn.Model;
import org.clusterregimes.learn.ModelFormat;

/** A model of the library's own, whose saved layout is kept with all the others. */
public interface BuiltInModel extends Model {
  @Override
  default void write(ModelFormat.Writer out) {
    out.add(this);
  }
}
