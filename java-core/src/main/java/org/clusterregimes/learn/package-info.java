/** Regressions and cross-fitting. */
@NullMarked
package org.clusterregimes.learn;

import org.jspecify.annotations.NullMarked;
