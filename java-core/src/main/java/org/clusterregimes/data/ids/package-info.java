/** The independent sets of rows, and how much each weighs. */
@NullMarked
package org.clusterregimes.data.ids;

import org.jspecify.annotations.NullMarked;
