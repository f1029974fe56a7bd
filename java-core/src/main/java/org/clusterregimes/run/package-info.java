/** Threads, cancellation and random streams. */
@NullMarked
package org.clusterregimes.run;

import org.jspecify.annotations.NullMarked;
