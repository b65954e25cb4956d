package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.evaluation.Sampler;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The first samples of a stage that inherits a shape: both ends of each of its axes. */
final class EllipsoidDesign {
    private EllipsoidDesign() {}

    /** Samples the ellipsoid. Where bounds or failures spoil that, it samples along the variables instead. */
    static FirstSamples sample(SamplingPolicy policy, Sampler sampler, Space space, Sample centre, double[][] axes) {
        int n = axes.length;
        Metric metric = Metric.of(axes).orElse(null);
        double[][] points = new double[2 * n][];
        boolean fits = policy.samplesAnywhere();
        for (int k = 0; k < points.length; k++) {
            points[k] = Vectors.plus(centre.point(), k < n ? 1 : -1, axes[k % n]);
            double[] clamped = points[k].clone();
            space.clamp(clamped);
            fits &= Arrays.equals(clamped, points[k]) && !Arrays.equals(centre.point(), points[k]);
        }
        if (metric != null && fits) {
            List<Sample> samples = new ArrayList<>(Arrays.asList(sampler.evaluateAll(points)));
            if (samples.stream().noneMatch(Sample::failed)) {
                samples.add(centre);
                return new FirstSamples(samples, metric);
            }
        }
        double[][] byVariable = Matrices.transpose(axes);
        double[] lengths = new double[n];
        Arrays.setAll(lengths, i -> metric == null ? Vectors.norm(byVariable[i]) : metric.width(i));
        return policy.design(sampler, space, centre, lengths, 2 * n + 1);
    }
}
