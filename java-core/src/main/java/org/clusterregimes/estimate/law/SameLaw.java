package org.clusterregimes.estimate.law;

import java.util.function.IntFunction;
import org.clusterregimes.estimate.Law;

/** A law that is the same for every supply, so that they can share work. */
public record SameLaw(Law law) implements IntFunction<Law> {
  @Override
  public Law apply(int supply) {
    return law;
  }
}
