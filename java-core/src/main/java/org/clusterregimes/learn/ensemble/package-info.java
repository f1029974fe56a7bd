/** Averages of models, and a learner's own cross-validation. */
@NullMarked
package org.clusterregimes.learn.ensemble;

import org.jspecify.annotations.NullMarked;
