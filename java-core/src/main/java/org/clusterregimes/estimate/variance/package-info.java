/** Influence values, ids, resampling and bands. */
@NullMarked
package org.clusterregimes.estimate.variance;

import org.jspecify.annotations.NullMarked;
