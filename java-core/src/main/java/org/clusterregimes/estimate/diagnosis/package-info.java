/** What accompanies the estimates: positivity, ties and thresholds. */
@NullMarked
package org.clusterregimes.estimate.diagnosis;

import org.jspecify.annotations.NullMarked;
