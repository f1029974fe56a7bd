/** How far unmeasured confounding could move a row's score, and how strong the measured kind is. */
@NullMarked
package org.clusterregimes.learn.bounds;

import org.jspecify.annotations.NullMarked;
