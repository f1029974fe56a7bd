/** Laws of the number of events. */
@NullMarked
package org.clusterregimes.regime.counts;

import org.jspecify.annotations.NullMarked;
