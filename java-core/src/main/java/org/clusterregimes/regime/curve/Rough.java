package org.clusterregimes.regime.curve;

/**
 * A curve under which counts may treat near neighbours in a finely graded queue as tied. That is
 * for bootstrap replicates, whose own noise is far larger than the change.
 */
public record Rough(TreatmentCurve shape) implements LabelledCurve {}
