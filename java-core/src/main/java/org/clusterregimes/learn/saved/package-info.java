/** The saved form of each model. It knows the models, and they do not know it. */
@NullMarked
package org.clusterregimes.learn.saved;

import org.jspecify.annotations.NullMarked;
