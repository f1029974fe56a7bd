/** Boosted trees. */
@NullMarked
package org.clusterregimes.learn.trees;

import org.jspecify.annotations.NullMarked;
