package org.clusterregimes.regime;

import java.util.Arrays;
import org.clusterregimes.data.Vectors;
import org.clusterregimes.regime.present.Plans;

/**
 * People among whom a fair lottery picks exactly {@code treated}.
 *
 * @param members positions in a cluster, or kinds of people
 * @param sizes how many people each member stands for
 */
public record Block(int[] members, int[] sizes, int treated) {

  /** Untreated people of these kinds, counted by kind. */
  public static Block counting(int[] kinds) {
    return Plans.lottery(Vectors.range(kinds.length), 0).renamed(kinds);
  }

  public int people() {
    int people = 0;
    for (int size : sizes) {
      people += size;
    }
    return people;
  }

  /** The block with each member renamed, and those that get the same name merged. */
  Block renamed(int[] names) {
    long[] pairs = new long[members.length];
    Arrays.setAll(pairs, i -> (long) names[members[i]] << Integer.SIZE | sizes[i]);
    Arrays.sort(pairs);
    int[] merged = new int[pairs.length];
    int[] people = new int[pairs.length];
    int last = -1;
    for (long pair : pairs) {
      int name = (int) (pair >> Integer.SIZE);
      last += last >= 0 && merged[last] == name ? 0 : 1;
      merged[last] = name;
      people[last] += (int) pair;
    }
    return new Block(Arrays.copyOf(merged, last + 1), Arrays.copyOf(people, last + 1), treated);
  }
}
