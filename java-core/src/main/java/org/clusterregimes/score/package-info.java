/** Each row's score for each arm, which is all that an estimator sees of the outcome. */
@NullMarked
package org.clusterregimes.score;

import org.jspecify.annotations.NullMarked;
