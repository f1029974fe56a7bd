/** Beds that stay occupied: the law of how many are free, by formula or by simulation. */
@NullMarked
package org.clusterregimes.supply.ward;

import org.jspecify.annotations.NullMarked;
