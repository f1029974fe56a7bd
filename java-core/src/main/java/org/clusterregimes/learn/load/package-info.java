/** What treating a person takes from the supply: a cost, or a stay. */
@NullMarked
package org.clusterregimes.learn.load;

import org.jspecify.annotations.NullMarked;
