package dev.chorda.internal.method.fibo;

import dev.chorda.internal.evaluation.Sampler;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Feasibility;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.surrogate.interpolation.FirstSamples;
import dev.chorda.internal.surrogate.interpolation.SamplingPolicy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where FIBO may sample. By default that is anywhere within the bounds. When the caller asks, or once the objective has
 * failed outside the inequalities, every point is first projected into them; the model is then accurate only over the
 * feasible region, which is all that the steps need (Hough and Roberts, arXiv 2111.05443).
 */
final class FeasibleSampling implements SamplingPolicy {
    private static final int DESIGN_ATTEMPTS = 8;

    private final Feasibility feasibility;
    private final FeasibleSteps steps;

    FeasibleSampling(Feasibility feasibility, FeasibleSteps steps) {
        this.feasibility = feasibility;
        this.steps = steps;
    }

    @Override
    public double @Nullable [] admit(double[] point, double[] centre, Metric metric) {
        boolean allowed = !feasibility.isStrict()
                || feasibility.constraints.satisfiesInequalities(feasibility.constraints.values(point));
        return allowed ? point : steps.nearestInside(centre, metric.step(centre, point), metric);
    }

    @Override
    public boolean samplesAnywhere() {
        return !feasibility.isStrict();
    }

    @Override
    public boolean explainsFailure(double[] point) {
        return feasibility.constraints.learnFromFailureAt(point);
    }

    @Override
    public boolean improves(Sample sample, Sample centre) {
        return sample.value() < centre.value() && feasibility.isTight(feasibility.constraints.values(sample.point()));
    }

    @Override
    public FirstSamples design(Sampler sampler, Space space, Sample centre, double[] lengths, int size) {
        double[] fitted = new double[lengths.length];
        Arrays.setAll(fitted, i -> Math.min(lengths[i], (space.upper()[i] - space.lower()[i]) / 2));
        for (int attempt = 1; ; attempt++) {
            Metric metric = Metric.diagonal(fitted);
            List<Sample> samples = new ArrayList<>(List.of(sampler.evaluateAll(simplex(space, centre, metric))));
            List<Sample> failed = samples.stream().filter(Sample::failed).toList();
            if (failed.isEmpty() || attempt == DESIGN_ATTEMPTS) {
                samples.removeAll(failed);
                samples.add(centre);
                return new FirstSamples(samples, metric);
            }
            if (failed.stream().noneMatch(sample -> explainsFailure(sample.point()))) {
                Vectors.scale(0.2, fitted);
            }
        }
    }

    /**
     * Returns up to n allowed points, each as far as it can be, one way or the other, from the span of those before.
     */
    private double[][] simplex(Space space, Sample centre, Metric metric) {
        int n = space.dimension();
        double[][] rest = Matrices.identity(n); // Row i is what is left of axis i outside the span so far.
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < n; k++) {
            double[] norms = Arrays.stream(rest).mapToDouble(Vectors::norm).toArray();
            int axis = Vectors.indexOfLargest(norms);
            double[] direction = rest[axis].clone();
            Vectors.scale(1 / norms[axis], direction);
            double[] point = furthestAlong(direction, space, centre.point(), metric);
            if (point == null) {
                break;
            }
            points.add(point);
            double[] outside = Matrices.times(rest, metric.step(centre.point(), point));
            for (double[] row : rest) {
                Vectors.addScaled(-Vectors.dot(row, outside) / Vectors.dot(outside, outside), outside, row);
            }
        }
        return points.toArray(double[][]::new);
    }

    private double @Nullable [] furthestAlong(double[] direction, Space space, double[] centre, Metric metric) {
        double[] best = null;
        double furthest = 1e-9;
        for (int sign = 1; sign >= -1 && furthest < 0.99; sign -= 2) {
            double[] wanted = Vectors.plus(centre, sign, metric.displacement(direction));
            space.clamp(wanted);
            double[] point = Arrays.equals(wanted, centre) ? null : admit(wanted, centre, metric);
            double along = point == null ? 0 : Math.abs(Vectors.dot(direction, metric.step(centre, point)));
            if (along > furthest) {
                furthest = along;
                best = point;
            }
        }
        return best;
    }
}
