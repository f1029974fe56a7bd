/** Penalised additive models, and their terms. */
@NullMarked
package org.clusterregimes.learn.additive;

import org.jspecify.annotations.NullMarked;
