package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp.Limits;
import dev.chorda.internal.numerics.subproblem.DualQp.Solution;
import dev.chorda.spi.NlpSolver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic subproblem at an iterate, made convex. At a solution the Hessian need only be positive along the active
 * constraints, and fast convergence rests on that part alone. So an indefinite one is split into its parts along and
 * across them, and each has its negative eigenvalues turned over.
 */
final class ConvexModel {
    /** The share of a negative eigenvalue that is kept. Steps along its direction should be long. */
    private static final double TURNED_OVER = 0.2;

    /** The least curvature, relative to what would hold a step within the trust region. Less would cost digits. */
    private static final double FLATTEST = 1e-8;

    private final Linearization at;
    private final SymmetricEigen eigen;
    private final double[] guess;
    private final @Nullable NlpSolver outsideSolver;
    private boolean brokeDown;

    /** Takes the multipliers of the last subproblem: those of the constraints, then of the bounds. */
    ConvexModel(Linearization at, double[][] hessian, double[] guess, @Nullable NlpSolver outsideSolver) {
        this.outsideSolver = outsideSolver;
        this.at = at;
        this.guess = guess;
        SymmetricEigen whole = decompose(hessian);
        double lowest = Arrays.stream(whole.values()).min().orElseThrow();
        List<double[]> normals = lowest < -1e-10 * Vectors.maxNorm(whole.values()) ? activeNormals() : List.of();
        eigen = normals.isEmpty() ? whole : decompose(split(hessian, normals));
    }

    static SymmetricEigen decompose(double[][] matrix) {
        int n = matrix.length;
        return SymmetricEigen.of(matrix).orElseGet(() -> new SymmetricEigen(new double[n], Matrices.identity(n)));
    }

    /** Returns an orthonormal basis of the normals of the constraints and bounds that were active. */
    private List<double[]> activeNormals() {
        int m = at.slopes.length;
        double[] x = at.point.x();
        List<double[]> basis = new ArrayList<>();
        for (int k = 0; k < guess.length; k++) {
            boolean isBound = k >= m
                    && (x[k - m] == at.problem.lower()[k - m]
                            || x[k - m] == at.problem.upper()[k - m]);
            if (guess[k] == 0 || (k >= m && !isBound)) {
                continue;
            }
            double[] normal = isBound ? new double[x.length] : at.derivatives[k + 1].clone();
            if (isBound) {
                normal[k - m] = 1;
            }
            double before = Vectors.norm(normal);
            basis.forEach(earlier -> Vectors.addScaled(-Vectors.dot(earlier, normal), earlier, normal));
            if (Vectors.norm(normal) > 1e-6 * before) {
                Vectors.scale(1 / Vectors.norm(normal), normal);
                basis.add(normal);
            }
        }
        return basis;
    }

    /** Returns PHP + QHQ, for the projections P along the constraints and Q across: (H + RHR)/2 with R = P - Q. */
    private static double[][] split(double[][] hessian, List<double[]> normals) {
        double[][] reflection = Matrices.identity(hessian.length);
        for (double[] normal : normals) {
            for (int i = 0; i < normal.length; i++) {
                Vectors.addScaled(-2 * normal[i], normal, reflection[i]);
            }
        }
        double[][] split = Matrices.times(reflection, Matrices.times(hessian, reflection));
        for (int i = 0; i < split.length; i++) {
            Vectors.addScaled(1, hessian[i], split[i]);
            Vectors.scale(0.5, split[i]);
        }
        Matrices.mirrorLower(split);
        return split;
    }

    /** Returns the step if the constraints had these values at the iterate, or null if no step meets them. */
    @Nullable
    Solution solve(double[] values, double radius) {
        double[] curvatures = curvatures(radius);
        double[][] inverseRoot = Matrices.copy(eigen.vectors());
        for (int k = 0; k < curvatures.length; k++) {
            Vectors.scale(1 / Math.sqrt(curvatures[k]), inverseRoot[k]);
        }
        Limits limits = at.limits(values, radius);
        Solution solution = outsideSolver == null
                ? DualQp.solve(inverseRoot, at.gradient(), limits, guess)
                : new QuadraticNlp(eigen.compose(curvatures), at.gradient(), limits).solveWith(outsideSolver);
        brokeDown = solution == null
                && outsideSolver != null
                && DualQp.solve(inverseRoot, at.gradient(), limits, guess) != null;
        for (int i = 0; solution != null && i < at.slopes.length; i++) {
            solution.multipliers()[i] /= at.divisor(i);
        }
        return solution;
    }

    private double[] curvatures(double radius) {
        double reach = radius * at.size();
        double floor =
                Math.max(FLATTEST * Vectors.norm(at.gradient()) / reach, 1e-15 * Vectors.maxNorm(eigen.values()));
        return Arrays.stream(eigen.values())
                .map(value -> Math.max(value < 0 ? -TURNED_OVER * value : value, floor > Double.MIN_NORMAL ? floor : 1))
                .toArray();
    }

    /** Returns whether an outside solver has just found no step where there was one. */
    boolean hasBrokenDown() {
        return brokeDown;
    }

    /** Returns the change in the objective that the model predicts for a step. */
    double change(double[] step) {
        double[] along = Matrices.times(eigen.vectors(), step);
        double change = Vectors.dot(at.gradient(), step);
        for (int k = 0; k < along.length; k++) {
            change += Math.max(0, eigen.values()[k]) * along[k] * along[k] / 2;
        }
        return change;
    }
}
