/** The two ways to keep a row from its own models: folds, and order of arrival. */
@NullMarked
package org.clusterregimes.estimate.fit;

import org.jspecify.annotations.NullMarked;
