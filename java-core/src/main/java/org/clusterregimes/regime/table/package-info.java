/** Regimes that are enumerated or sampled, cluster by cluster. */
@NullMarked
package org.clusterregimes.regime.table;

import org.jspecify.annotations.NullMarked;
