/** Allocations that are made of others. */
@NullMarked
package org.clusterregimes.regime.mixed;

import org.jspecify.annotations.NullMarked;
