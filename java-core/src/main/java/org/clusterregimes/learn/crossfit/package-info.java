/** Fits each role's models on some rows, to score and rank the others. */
@NullMarked
package org.clusterregimes.learn.crossfit;

import org.jspecify.annotations.NullMarked;
