/** Linear and logistic regression by maximum likelihood. */
@NullMarked
package org.clusterregimes.learn.linear;

import org.jspecify.annotations.NullMarked;
