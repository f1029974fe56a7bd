/** Rankings, chances of treatment and outcome counts. */
@NullMarked
package org.clusterregimes.regime;

import org.jspecify.annotations.NullMarked;
