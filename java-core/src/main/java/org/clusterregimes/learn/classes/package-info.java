/** A few priority classes, as the leaves of a small tree with round cut-offs. */
@NullMarked
package org.clusterregimes.learn.classes;

import org.jspecify.annotations.NullMarked;
