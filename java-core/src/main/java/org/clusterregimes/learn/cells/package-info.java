/** Empirical means within each distinct row. */
@NullMarked
package org.clusterregimes.learn.cells;

import org.jspecify.annotations.NullMarked;
