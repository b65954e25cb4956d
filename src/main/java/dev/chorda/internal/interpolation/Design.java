package dev.chorda.internal.interpolation;

import dev.chorda.internal.run.Sample;
import dev.chorda.internal.trustregion.Metric;
import java.util.List;

/** Samples from which a model can start, and the metric in which they are about 1 apart. */
public record Design(List<Sample> samples, Metric metric) {}
