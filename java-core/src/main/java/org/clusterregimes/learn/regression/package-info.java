/** What every regression shares: its link, and parts of its sample. */
@NullMarked
package org.clusterregimes.learn.regression;

import org.jspecify.annotations.NullMarked;
