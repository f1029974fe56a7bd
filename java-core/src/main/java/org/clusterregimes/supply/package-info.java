/** Budgets and wards. They change each row's chance of treatment, and no estimator. */
@NullMarked
package org.clusterregimes.supply;

import org.jspecify.annotations.NullMarked;
