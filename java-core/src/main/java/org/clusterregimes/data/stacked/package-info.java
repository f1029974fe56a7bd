/** Values for each of several treatments, in one array. */
@NullMarked
package org.clusterregimes.data.stacked;

import org.jspecify.annotations.NullMarked;
