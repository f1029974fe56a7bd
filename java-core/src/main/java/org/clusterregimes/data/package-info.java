/** The cohort and its design matrices. Arrays are shared, not copied: never change one. */
@NullMarked
package org.clusterregimes.data;

import org.jspecify.annotations.NullMarked;
