package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import java.util.List;

/** Samples from which a model can start, and the metric in which they are about 1 apart. */
public record FirstSamples(List<Sample> samples, Metric metric) {}
