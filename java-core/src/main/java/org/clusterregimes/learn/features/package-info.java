/** The variables behind a design's columns, for learners that choose their own shape. */
@NullMarked
package org.clusterregimes.learn.features;

import org.jspecify.annotations.NullMarked;
