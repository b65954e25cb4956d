package dev.chorda.internal.interpolation;

import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.regression.ObjectiveNoise;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Sampler;
import dev.chorda.internal.run.Space;
import dev.chorda.internal.trustregion.Metric;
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

    /** Measures the noise at the centre. */
    default Noise measureNoise(Evaluator evaluator, Sample centre) {
        return ObjectiveNoise.at(evaluator, centre);
    }

    /** Takes about this many new samples around a centre, about these distances along the variables. */
    default Design design(Sampler sampler, Space space, Sample centre, double[] lengths, int size) {
        return FirstDesign.of(sampler, space, centre, lengths, size);
    }

    /** Takes new samples around a centre, on an ellipsoid with these semi-axes if it can. */
    default Design design(Sampler sampler, Space space, Sample centre, double[][] axes) {
        return EllipsoidDesign.sample(this, sampler, space, centre, axes);
    }
}
