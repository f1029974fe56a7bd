/** How far a task has got. */
@NullMarked
package org.clusterregimes.run.progress;

import org.jspecify.annotations.NullMarked;
