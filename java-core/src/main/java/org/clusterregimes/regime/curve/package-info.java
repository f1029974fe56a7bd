/** The chance of treatment along a queue, under one supply. */
@NullMarked
package org.clusterregimes.regime.curve;

import org.jspecify.annotations.NullMarked;
