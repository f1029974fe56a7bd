/** Lets a flexible learner take hundreds of covariates, in time that is linear in their number. */
@NullMarked
package org.clusterregimes.learn.screening;

import org.jspecify.annotations.NullMarked;
