package org.clusterregimes.run;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.L64X128Mix;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.ArraySampler;

/**
 * A node in a tree of random streams. Each task derives its own node from its purpose and index, so
 * no result depends on which thread ran the task, or when.
 */
public record Seed(long value) {
  /** The seed of a named part of the work. */
  public Seed child(String purpose) {
    return child(purpose.hashCode());
  }

  /** The seed of one of many like tasks. */
  public Seed child(int index) {
    return new Seed(new SplitMix64(new SplitMix64(value).nextLong() + index).nextLong());
  }

  /** A new generator, which always gives the same stream for this seed. */
  public UniformRandomProvider stream() {
    SplitMix64 mixer = new SplitMix64(value);
    return new L64X128Mix(mixer.nextLong(), mixer.nextLong(), mixer.nextLong(), mixer.nextLong());
  }

  /** The numbers 0 to size - 1 in random order. */
  public int[] permutation(int size) {
    return ArraySampler.shuffle(stream(), IntStream.range(0, size).toArray());
  }
}
