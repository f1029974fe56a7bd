/** Censored times: models of the hazards, and the outcome that they complete. */
@NullMarked
package org.clusterregimes.learn.hazard;

import org.jspecify.annotations.NullMarked;
