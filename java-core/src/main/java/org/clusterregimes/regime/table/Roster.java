package org.clusterregimes.regime.table;

import java.util.List;
import org.clusterregimes.regime.Block;
import org.clusterregimes.regime.Clusters;
import org.clusterregimes.regime.Kinds;
import org.jspecify.annotations.Nullable;

/**
 * The clusters that a regime is asked about, at every capacity.
 *
 * @param sampledFrom the shares from which they were drawn, or null if all are listed
 * @param present for each, the kinds in it and how many there are of each
 * @param examples for each, a row to stand for each person
 */
public record Roster(
    Clusters clusters, double @Nullable [] sampledFrom, List<Block> present, List<int[]> examples) {
  public static Roster of(Clusters clusters, double @Nullable [] sampledFrom, Kinds kinds) {
    return new Roster(
        clusters,
        sampledFrom,
        clusters.members().stream().map(Block::counting).toList(),
        clusters.members().stream().map(kinds::examples).toList());
  }
}
