/** The ways to combine scores with chances of treatment. */
@NullMarked
package org.clusterregimes.estimate.value;

import org.jspecify.annotations.NullMarked;
