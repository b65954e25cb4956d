package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes g·v + ½vᵀBv + ρ Σ max(0, cⱼ(v)) over a box, for separable cⱼ, by a primal-dual interior-point method with
 * Mehrotra's corrector (1992). Each limit has a slack s and an excess t, with c - t + s = 0, so no start is infeasible.
 * Both are eliminated, which leaves one Cholesky factorization of order n in an iteration, and a limit costs the square
 * of the variables that it depends on. Negative curvature is dropped, so the result is a local minimum at best.
 */
public final class InteriorPoint {
    /** The limits cⱼ(v) ≤ 0, each with slopes of about 1 in all. */
    public interface Limits {
        /** Returns the variables that each limit depends on, in increasing order. */
        int[][] columns();

        /** Returns the values, and fills in the first and second derivatives by those variables. */
        double[] at(double[] v, double[][] slopes, double[][] curvatures);
    }

    /** The end point, and the multiplier of each limit, which is 0 unless it binds. */
    public record Solution(double[] point, double[] multipliers) {}

    private static final int MAX_ITERATIONS = 60;

    /** What is left of the gap to the minimum, and of the residuals. */
    private static final double TOLERANCE = 1e-9;

    /** The share of the way to the boundary that a step may go. */
    private static final double DARING = 0.99;

    /** Of the limits' residual, at their prices: the least gap. One that closes sooner pins the point to a wrong face. */
    private static final double LEAST_GAP = 0.1;

    private final double[] gradient;
    private final double[][] hessian;
    private final Limits limits;
    private final int[][] columns;
    private final double[][] slopes;
    private final double[][] curvatures;
    private final int n;
    private final int m;
    private final double[] v;

    /** Complementary pairs: s and λ, t and ρ - λ, then the room above each lower bound, and below each upper one. */
    private final double[] rooms;

    private final double[] prices;
    private double[] values;

    /** A Newton step. */
    private record Direction(double[] v, double[] rooms, double[] prices) {}

    private InteriorPoint(
            double[] gradient, double[][] hessian, Limits limits, double price, double[] lower, double[] upper) {
        this.gradient = gradient;
        this.hessian = hessian;
        this.limits = limits;
        columns = limits.columns();
        n = gradient.length;
        m = columns.length;
        slopes = Arrays.stream(columns).map(row -> new double[row.length]).toArray(double[][]::new);
        curvatures = Matrices.copy(slopes);
        v = Vectors.of(n, i -> Vectors.clamp(0, 0.75 * lower[i] + 0.25 * upper[i], 0.25 * lower[i] + 0.75 * upper[i]));
        values = limits.at(v, slopes, curvatures);
        rooms = new double[2 * (m + n)];
        double width = Vectors.mean(Vectors.plus(upper, -1, lower));
        double product = width / n;
        for (int j = 0; j < m; j++) {
            rooms[j] = Math.max(-values[j], width / 4);
            rooms[m + j] = product / (price - Math.min(price / 2, product / rooms[j]));
        }
        for (int i = 0; i < n; i++) {
            rooms[2 * m + i] = v[i] - lower[i];
            rooms[2 * m + n + i] = upper[i] - v[i];
        }
        prices = Vectors.of(rooms.length, k -> k < m ? Math.min(price / 2, product / rooms[k]) : product / rooms[k]);
    }

    /** Takes g, B, the limits, ρ, and a box that is wider than a point along each variable. */
    public static Solution solve(
            double[] gradient, double[][] hessian, Limits limits, double price, double[] lower, double[] upper) {
        InteriorPoint method = new InteriorPoint(gradient, hessian, limits, price, lower, upper);
        double tolerance = TOLERANCE * Math.min(1, Vectors.maxNorm(Vectors.plus(upper, -1, lower)));
        for (int k = 0;
                k < MAX_ITERATIONS && Vectors.dot(method.rooms, method.prices) + method.residual() > tolerance;
                k++) {
            if (!method.iterate()) {
                break;
            }
        }
        return method.solution(lower, upper);
    }

    /** Returns the worth of what c - t + s lacks of 0. */
    private double residual() {
        return Vectors.sum(Vectors.of(m, j -> prices[j] * Math.abs(values[j] - rooms[m + j] + rooms[j])));
    }

    /** Returns whether the arithmetic allowed a step. */
    private boolean iterate() {
        double[] weights = Vectors.of(m, j -> 1 / (rooms[j] / prices[j] + rooms[m + j] / prices[m + j]));
        LinearSolverDense<DMatrixRMaj> factor = factorized(newtonMatrix(weights));
        if (factor == null) {
            return false;
        }
        double gap = Vectors.dot(rooms, prices);
        Direction affine = direction(factor, weights, new double[rooms.length]);
        double reached = Vectors.dot(
                Vectors.plus(rooms, longest(rooms, affine.rooms()), affine.rooms()),
                Vectors.plus(prices, longest(prices, affine.prices()), affine.prices()));
        double aim =
                Math.max(reached * Vectors.square(reached / gap), Math.min(gap, LEAST_GAP * residual())) / rooms.length;
        double trust = Math.min(longest(rooms, affine.rooms()), longest(prices, affine.prices()));
        Direction step = direction(
                factor, weights, Vectors.of(rooms.length, k -> aim - trust * affine.rooms()[k] * affine.prices()[k]));
        if (!Vectors.isFinite(step.prices())) {
            return false;
        }
        double length = DARING * Math.min(longest(rooms, step.rooms()), longest(prices, step.prices()));
        Vectors.addScaled(length, step.v(), v);
        Vectors.addScaled(length, step.rooms(), rooms);
        Vectors.addScaled(length, step.prices(), prices);
        values = limits.at(v, slopes, curvatures);
        return true;
    }

    /** Returns the lower triangle of B + Σ λ∇²c + Σ weight·∇c∇cᵀ, with the bounds' terms. */
    private double[][] newtonMatrix(double[] weights) {
        double[][] matrix = Matrices.copy(hessian);
        double[] diagonal = new double[n];
        double[] dense = new double[n];
        for (int j = 0; j < m; j++) {
            int[] row = columns[j];
            boolean isDense = 4 * row.length > n;
            for (int e = 0; e < row.length; e++) {
                diagonal[row[e]] += prices[j] * curvatures[j][e];
                dense[row[e]] = slopes[j][e];
                if (isDense) {
                    Vectors.addScaled(weights[j] * slopes[j][e], dense, matrix[row[e]], row[e] + 1);
                } else {
                    for (int f = 0; f <= e; f++) {
                        matrix[row[e]][row[f]] += weights[j] * slopes[j][e] * slopes[j][f];
                    }
                }
            }
            Arrays.fill(dense, 0);
        }
        for (int i = 0; i < n; i++) {
            int below = 2 * m + i;
            matrix[i][i] +=
                    Math.max(0, diagonal[i]) + prices[below] / rooms[below] + prices[below + n] / rooms[below + n];
        }
        return matrix;
    }

    /** Factorizes a matrix, shifted by as little as makes it positive definite. */
    private @Nullable LinearSolverDense<DMatrixRMaj> factorized(double[][] matrix) {
        Matrices.mirrorLower(matrix);
        double size = Arrays.stream(hessian).mapToDouble(Vectors::norm).max().orElse(0) + TOLERANCE;
        LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(n);
        for (double shift = 0; shift < n * size; shift = Math.max(10 * shift, size / 100)) {
            DMatrixRMaj shifted = Matrices.toEjml(matrix);
            for (int i = 0; i < n; i++) {
                shifted.add(i, i, shift + n * Vectors.EPSILON * matrix[i][i]);
            }
            if (solver.setA(shifted)) {
                return solver;
            }
        }
        return null;
    }

    /** Returns the Newton step towards these products of the pairs. */
    private Direction direction(LinearSolverDense<DMatrixRMaj> factor, double[] weights, double[] aims) {
        double[] excesses = Vectors.of(m, j -> values[j] + aims[j] / prices[j] - aims[m + j] / prices[m + j]);
        double[] force = Vectors.of(
                n,
                i -> aims[2 * m + i] / rooms[2 * m + i]
                        - aims[2 * m + n + i] / rooms[2 * m + n + i]
                        - gradient[i]
                        - Vectors.dot(hessian[i], v));
        for (int j = 0; j < m; j++) {
            for (int e = 0; e < columns[j].length; e++) {
                force[columns[j][e]] -= slopes[j][e] * (prices[j] + weights[j] * excesses[j]);
            }
        }
        double[] step = new double[n];
        factor.solve(DMatrixRMaj.wrap(n, 1, force), DMatrixRMaj.wrap(n, 1, step));
        double[] ofRooms = new double[rooms.length];
        double[] ofPrices = new double[rooms.length];
        for (int j = 0; j < m; j++) {
            double change = excesses[j];
            for (int e = 0; e < columns[j].length; e++) {
                change += slopes[j][e] * step[columns[j][e]];
            }
            ofPrices[j] = weights[j] * change;
            ofPrices[m + j] = -ofPrices[j];
        }
        for (int k = 0; k < rooms.length; k++) {
            if (k < 2 * m) {
                ofRooms[k] = (aims[k] - rooms[k] * ofPrices[k]) / prices[k] - rooms[k];
            } else {
                ofRooms[k] = k < 2 * m + n ? step[k - 2 * m] : -step[k - 2 * m - n];
                ofPrices[k] = (aims[k] - prices[k] * ofRooms[k]) / rooms[k] - prices[k];
            }
        }
        return new Direction(step, ofRooms, ofPrices);
    }

    /** Returns the longest share of a step, up to all of it, that keeps positive numbers from falling below 0. */
    private static double longest(double[] positive, double[] step) {
        double share = 1;
        for (int k = 0; k < step.length; k++) {
            share = step[k] < 0 ? Math.min(share, -positive[k] / step[k]) : share;
        }
        return share;
    }

    /** A variable that is all but on a bound is put there. */
    private Solution solution(double[] lower, double[] upper) {
        double[] point = Vectors.of(n, i -> {
            double near = 100 * TOLERANCE * (upper[i] - lower[i]);
            return rooms[2 * m + i] < near ? lower[i] : rooms[2 * m + n + i] < near ? upper[i] : v[i];
        });
        return new Solution(point, Vectors.of(m, j -> prices[j] > rooms[j] ? prices[j] : 0));
    }
}
