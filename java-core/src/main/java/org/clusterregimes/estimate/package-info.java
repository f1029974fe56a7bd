/** Estimators of a regime's value, and their uncertainty. */
@NullMarked
package org.clusterregimes.estimate;

import org.jspecify.annotations.NullMarked;
