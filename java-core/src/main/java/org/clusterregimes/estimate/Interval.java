package org.clusterregimes.estimate;

/** An estimate with its standard error and confidence limits. */
public record Interval(double estimate, double standardError, double low, double high) {}
