package org.clusterregimes.estimate;

import org.clusterregimes.learn.Model;

/**
 * The effect model learned from all the rows: the one to apply to new people.
 *
 * @param effects its predictions for the cohort
 */
public record LearnedRule(Model model, double[] effects) {}
