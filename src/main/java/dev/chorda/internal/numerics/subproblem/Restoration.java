package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp.Limits;
import dev.chorda.internal.numerics.subproblem.DualQp.Solution;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The elastic mode, for when no step within the trust region meets the linearized constraints. Each gets a slack, and
 * the step minimizes the slacks' sum of squares. A violation is divided by its constraint's slope, and so is a
 * distance.
 */
final class Restoration {
    /** Among steps that do equally well, this picks the shortest. */
    private static final double STEP_WEIGHT = 1e-6;

    private final double[] divisors;
    private final double firstMeasure;

    /** Fixes the measure of violation, so that it falls steadily for as long as the mode lasts. */
    Restoration(Linearization at) {
        divisors = new double[at.slopes.length];
        // A constraint that is flat here would otherwise drown all the others.
        Arrays.setAll(divisors, i -> Math.max(at.divisor(i), 1e-2 * at.point.violations()[i]));
        firstMeasure = measure(at.point.violations());
    }

    /** Returns whether the violation has fallen so far that the slopes by which it is divided are out of date. */
    boolean isStale(Point point) {
        return measure(point.violations()) < firstMeasure / 10;
    }

    /** Returns the length of the vector of scaled violations. */
    double measure(double[] violations) {
        double[] scaled = new double[violations.length];
        Arrays.setAll(scaled, i -> violations[i] / divisors[i]);
        return Vectors.norm(scaled);
    }

    /** A step, and the measure that the model predicts after it. */
    record ElasticStep(double[] step, double measure) {}

    /** Takes Newton's step on the sum of squares. Without the constraints' curvature it would crawl along a valley. */
    ElasticStep step(Linearization at, Curvature curvature, double radius) {
        double[] pulls = new double[divisors.length];
        double[] lower = at.problem.constraintLower();
        Arrays.setAll(
                pulls,
                i -> Math.copySign(at.point.violations()[i], lower[i] - at.point.values()[i + 1])
                        / (divisors[i] * divisors[i]));
        SymmetricEigen bending = ConvexModel.decompose(curvature.at(0, pulls));
        double[] step = solve(at, bending, radius);
        double square = Vectors.square(measure(Point.violations(at.problem, at.valuesAfter(step))));
        double[] along = Matrices.times(bending.vectors(), step);
        for (int k = 0; k < along.length; k++) {
            square += Math.max(0, bending.values()[k]) * along[k] * along[k];
        }
        return new ElasticStep(step, Math.sqrt(square));
    }

    private double[] solve(Linearization at, SymmetricEigen bending, double radius) {
        int m = divisors.length;
        int n = at.point.x().length;
        Limits all = at.limits(at.point.values(), radius);
        double reach = radius * Math.sqrt(n) * at.size();
        int[] near = IntStream.range(0, m)
                .filter(i -> at.slopes[i] > 0 && (all.lower()[i] > -reach || all.upper()[i] < reach))
                .toArray();
        int size = n + near.length;
        double[][] rows = new double[near.length][];
        double[] lower = new double[near.length + size];
        double[] upper = new double[lower.length];
        double[] tolerances = new double[lower.length];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, Double.POSITIVE_INFINITY);
        double[][] inverseRoot = Matrices.identity(size);
        for (int k = 0; k < near.length + n; k++) {
            int source = k < near.length ? near[k] : m + k - near.length;
            lower[k] = all.lower()[source];
            upper[k] = all.upper()[source];
            tolerances[k] = all.tolerances()[source];
        }
        for (int k = 0; k < near.length; k++) {
            rows[k] = Arrays.copyOf(all.rows()[near[k]], size);
            rows[k][n + k] = 1;
            inverseRoot[n + k][n + k] = divisors[near[k]] / at.slopes[near[k]];
        }
        double weight =
                STEP_WEIGHT * Vectors.clamp(Vectors.square(measure(at.point.violations()) / reach), STEP_WEIGHT, 1);
        for (int i = 0; i < n; i++) {
            inverseRoot[i] = Arrays.copyOf(bending.vectors()[i], size);
            Vectors.scale(1 / Math.sqrt(Math.max(0, bending.values()[i]) + weight), inverseRoot[i]);
        }
        Solution solution =
                DualQp.solve(inverseRoot, new double[size], new Limits(rows, lower, upper, tolerances), new double[0]);
        return solution == null ? new double[n] : Arrays.copyOf(solution.step(), n);
    }
}
