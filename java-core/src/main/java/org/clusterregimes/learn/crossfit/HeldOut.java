package org.clusterregimes.learn.crossfit;

import java.util.List;
import org.clusterregimes.learn.Model;
import org.clusterregimes.score.Scores;
import org.jspecify.annotations.Nullable;

/**
 * What models say of the people whom they did not see.
 *
 * @param models those that left out each fold
 * @param effects each person's estimated effect; empty if none was learned
 * @param rule the effect model of all the rows' scores; null in a replicate
 */
public record HeldOut(
    List<NuisanceModels> models,
    Scores scores,
    double[] effects,
    @Nullable Model rule,
    IncidentLog incidents) {}
