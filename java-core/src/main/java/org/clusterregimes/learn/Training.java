package org.clusterregimes.learn;

import org.clusterregimes.data.Cohort;
import org.clusterregimes.run.Seed;

/** The people that one set of models learns from, with a weight for every row of the cohort. */
public record Training(Cohort cohort, int[] people, double[] weights, Seed seed) {}
