/** Fitted laws, and the statistics of a cluster that follow from them. */
@NullMarked
package org.clusterregimes.estimate.law;

import org.jspecify.annotations.NullMarked;
