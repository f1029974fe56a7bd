/** Regimes that answer for a population alone. */
@NullMarked
package org.clusterregimes.regime.population;

import org.jspecify.annotations.NullMarked;
