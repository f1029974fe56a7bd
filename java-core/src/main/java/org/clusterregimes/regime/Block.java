package org.clusterregimes.regime;

import java.util.Map;
import java.util.TreeMap;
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
    Map<Integer, Integer> merged = new TreeMap<>();
    for (int i = 0; i < members.length; i++) {
      merged.merge(names[members[i]], sizes[i], Integer::sum);
    }
    return new Block(
        merged.keySet().stream().mapToInt(Integer::intValue).toArray(),
        merged.values().stream().mapToInt(Integer::intValue).toArray(),
        treated);
  }
}
