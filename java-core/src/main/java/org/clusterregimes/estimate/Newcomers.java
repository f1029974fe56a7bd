package org.clusterregimes.estimate;

import org.clusterregimes.learn.Regression;

/** Particular people outside the cohort, with their own rows of the outcome model's design. */
public record Newcomers(Regression regression, int size) {}
