/** Made-up cohorts whose true law is known. */
@NullMarked
package org.clusterregimes.simulate;

import org.jspecify.annotations.NullMarked;
