/** Rankings in closed form. */
@NullMarked
package org.clusterregimes.regime.queue;

import org.jspecify.annotations.NullMarked;
