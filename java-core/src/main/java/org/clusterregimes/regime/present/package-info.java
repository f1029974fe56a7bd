/** Who is treated among particular people. */
@NullMarked
package org.clusterregimes.regime.present;

import org.jspecify.annotations.NullMarked;
