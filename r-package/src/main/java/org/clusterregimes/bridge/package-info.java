/** What R calls, on GNU R and on Renjin. Holds no statistics. */
@NullMarked
package org.clusterregimes.bridge;

import org.jspecify.annotations.NullMarked;
