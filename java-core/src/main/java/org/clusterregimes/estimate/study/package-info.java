/** What is asked, and whether the data can answer it. */
@NullMarked
package org.clusterregimes.estimate.study;

import org.jspecify.annotations.NullMarked;
