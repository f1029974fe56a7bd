/** Further questions that only change the rows' scores: groups, and bounds under confounding. */
@NullMarked
package org.clusterregimes.estimate.question;

import org.jspecify.annotations.NullMarked;
