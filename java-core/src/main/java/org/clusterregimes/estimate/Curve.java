package org.clusterregimes.estimate;

import java.util.List;
import org.clusterregimes.regime.Regime;
import org.clusterregimes.regime.Supply;

/** One regime, to be valued at each of several supplies. */
public record Curve(Regime regime, List<Supply> supplies) {}
