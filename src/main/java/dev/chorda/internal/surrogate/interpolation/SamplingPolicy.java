package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.evaluation.Sampler;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import org.jspecify.annotations.Nullable;

/** What a method decides about the samples that are not its own steps. The defaults suit a problem with only bounds. */
public interface SamplingPolicy {
    /** Samples anywhere within the bounds, and moves to the lowest. */
    SamplingPolicy UNCONSTRAINED = new SamplingPolicy() {};

    /** Returns a point near this one, which is within the bounds, at which the objective may be called; or null. */
    default double @Nullable [] admit(double[] point, double[] centre, Metric metric) {
        return point;
    }

    /** Returns whether every point within the bounds is admitted as it is. */
    default boolean samplesAnywhere() {
        return true;
    }

    /** Returns whether the policy has learned from a failure, and will not admit its like again. */
    default boolean explainsFailure(double[] point) {
        return false;
    }

    /** Returns whether a sample should become the centre. */
    default boolean improves(Sample sample, Sample centre) {
        return sample.value() < centre.value();
    }

    /** Takes about this many new samples around a centre, about these distances along the variables. */
    default FirstSamples design(Sampler sampler, Space space, Sample centre, double[] lengths, int size) {
        return FirstDesign.of(sampler, space, centre, lengths, size);
    }

    /** Takes new samples around a centre, on an ellipsoid with these semi-axes if it can. */
    default FirstSamples design(Sampler sampler, Space space, Sample centre, double[][] axes) {
        return EllipsoidDesign.sample(this, sampler, space, centre, axes);
    }
}
