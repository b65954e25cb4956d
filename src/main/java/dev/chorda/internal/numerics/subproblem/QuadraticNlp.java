package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp.Limits;
import dev.chorda.internal.numerics.subproblem.DualQp.Solution;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A convex quadratic subproblem for an outside solver, scaled so that its box and its gradient have size 1. */
final class QuadraticNlp implements Nlp {
    private final double[][] hessian;
    private final double[] gradient;
    private final Limits limits;
    private final int m;
    private final double length;
    private final double slope;

    /** Overwrites the Hessian. */
    QuadraticNlp(double[][] hessian, double[] gradient, Limits limits) {
        this.limits = limits;
        m = limits.rows().length;
        int end = m + gradient.length;
        length = Math.max(
                Vectors.maxNorm(Arrays.copyOfRange(limits.lower(), m, end)),
                Vectors.maxNorm(Arrays.copyOfRange(limits.upper(), m, end)));
        slope = Vectors.maxNorm(gradient) > 0 ? Vectors.maxNorm(gradient) : 1;
        this.gradient = Vectors.plus(new double[gradient.length], 1 / slope, gradient);
        this.hessian = hessian;
        for (double[] row : hessian) {
            Vectors.scale(length / slope, row);
        }
    }

    /** Returns the solution in the caller's units, or null if the solver found none. */
    @Nullable
    Solution solveWith(NlpSolver solver) {
        NlpSolution found = solver.solve(this);
        double[] step = found.point();
        if (found.status() != NlpSolution.Status.SOLVED || !Vectors.isFinite(step)) {
            return null;
        }
        double[] multipliers = Arrays.copyOf(found.multipliers(), m + step.length);
        for (int k = 0; k < multipliers.length; k++) {
            double value = length * (k < m ? Vectors.dot(limits.rows()[k], step) : step[k - m]);
            boolean active = Math.min(value - limits.lower()[k], limits.upper()[k] - value) < 1e-6 * length;
            // Of a bound's multiplier, it only matters whether it is zero.
            multipliers[k] = !active ? 0 : k < m ? slope * multipliers[k] : 1;
        }
        Vectors.scale(length, step);
        return new Solution(step, multipliers);
    }

    private double[] scaled(double[] all, int from, int count) {
        return Arrays.stream(all, from, from + count)
                .map(limit -> limit / length)
                .toArray();
    }

    @Override
    public double[] start() {
        return new double[gradient.length];
    }

    @Override
    public double[] lower() {
        return scaled(limits.lower(), m, gradient.length);
    }

    @Override
    public double[] upper() {
        return scaled(limits.upper(), m, gradient.length);
    }

    @Override
    public double[] constraintLower() {
        return scaled(limits.lower(), 0, m);
    }

    @Override
    public double[] constraintUpper() {
        return scaled(limits.upper(), 0, m);
    }

    @Override
    public double[] values(double[] x) {
        double[] values = Matrices.times(derivatives(x), x);
        values[0] = (values[0] + Vectors.dot(gradient, x)) / 2;
        return values;
    }

    @Override
    public double[][] derivatives(double[] x) {
        double[][] rows = new double[1 + m][];
        Arrays.setAll(
                rows,
                k -> k == 0 ? Vectors.plus(gradient, 1, Matrices.times(hessian, x)) : limits.rows()[k - 1].clone());
        return rows;
    }

    @Override
    public Optional<double[][]> hessian(int function) {
        return Optional.of(function == 0 ? hessian : new double[gradient.length][gradient.length]);
    }

    @Override
    public double tolerance() {
        return 1e-10;
    }

    @Override
    public double feasibilityTolerance() {
        return 1e-10;
    }
}
