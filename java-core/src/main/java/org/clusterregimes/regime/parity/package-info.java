/** Equal chances for every group, by ranking people within their own. */
@NullMarked
package org.clusterregimes.regime.parity;

import org.jspecify.annotations.NullMarked;
