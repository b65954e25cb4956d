package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;

/**
 * Minimizes a quadratic in a ball, over a growing Krylov space (Gould, Lucidi, Roma and Toint, 1999). Unlike truncated
 * conjugate gradients it goes on improving along the boundary. A fixed limit on the products keeps it O(n²).
 */
final class Lanczos {
    private static final int MAX_PRODUCTS = 30;
    private static final int MAX_SHIFTS = 60;

    /**
     * In shares of the decrease: a product is the last if it adds less than one, and its residual could add less than
     * the other.
     */
    private record Haste(double gain, double residual) {}

    /** No model is more accurate than this. */
    private static final Haste FEW_VARIABLES = new Haste(0.01, 0.3);

    /**
     * Beyond the limit on products, a model knows little of the curvature. Stopping sooner costs no evaluations there.
     */
    private static final Haste MANY_VARIABLES = new Haste(0.1, 0.6);

    /** The step's length may miss the radius by this fraction: the radius itself is only a guess. */
    private static final double RADIUS_TOLERANCE = 0.02;

    private final boolean exact;
    private final Haste haste;
    private final double[][] basis;
    private final double[] diagonal;
    private final double[] offDiagonal;
    private final double[] pivots;
    private final double[] coefficients;
    private final double[] overlaps;
    private double shift;
    private double decrease;
    private double leastCurvature;

    /** An exact solver goes on until the residual is rounding, for a model that deserves it. */
    Lanczos(int dimension, boolean exact) {
        this.exact = exact;
        haste = dimension > MAX_PRODUCTS ? MANY_VARIABLES : FEW_VARIABLES;
        int limit = exact ? dimension : Math.min(dimension, MAX_PRODUCTS);
        basis = new double[limit + 1][dimension];
        diagonal = new double[limit];
        offDiagonal = new double[limit];
        pivots = new double[limit];
        coefficients = new double[limit];
        overlaps = new double[limit];
    }

    /** Returns the minimizer among the steps that stay within a face. */
    double[] minimize(double[] gradient, Quadratic quadratic, Face face, double radius) {
        int n = gradient.length;
        double[] step = new double[n];
        shift = 0;
        decrease = 0;
        leastCurvature = Double.POSITIVE_INFINITY;
        Vectors.copy(gradient, basis[0]);
        face.project(basis[0]);
        double slope = Vectors.norm(basis[0]);
        int limit = Math.min(diagonal.length, n - face.size());
        if (!(slope > 1e-14 * Vectors.norm(gradient) && radius > 0) || limit == 0) {
            return step;
        }
        Vectors.scale(1 / slope, basis[0]);

        int size = 0;
        boolean settled = false;
        while (size < limit && !settled) {
            extend(size++, quadratic, face);
            double before = decrease;
            solveTridiagonal(size, slope, radius);
            double residual = offDiagonal[size - 1] * Math.abs(coefficients[size - 1]); // ‖(H + λI)s + g‖
            double length = Math.sqrt(Vectors.dot(coefficients, coefficients, size));
            boolean gainsLittle =
                    decrease - before <= haste.gain * decrease && residual * length <= haste.residual * decrease;
            settled = (gainsLittle && !exact) || residual <= 1e-12 * slope;
        }
        Matrices.addCombination(coefficients, basis, size, step, n);
        return step;
    }

    /** Returns the multiplier λ of the ball at the last step. */
    double multiplier() {
        return shift;
    }

    /** Returns -q at the last step. */
    double decrease() {
        return decrease;
    }

    /** Returns the least curvature met on the way to the last step, or 0 if that is on the boundary. */
    double leastCurvature() {
        return shift > 0 || Double.isInfinite(leastCurvature) ? 0 : leastCurvature;
    }

    private void extend(int k, Quadratic quadratic, Face face) {
        double[] next = basis[k + 1];
        quadratic.hessianTimes(basis[k], next);
        face.project(next);
        diagonal[k] = Vectors.dot(basis[k], next);
        Vectors.addScaled(-diagonal[k], basis[k], next);
        if (k > 0) {
            Vectors.addScaled(-offDiagonal[k - 1], basis[k - 1], next);
        }
        // Rounding would bring back directions that have converged, so orthogonalize against them all.
        Matrices.times(basis, k + 1, next, next.length, overlaps);
        Vectors.scale(-1, overlaps);
        Matrices.addCombination(overlaps, basis, k + 1, next, next.length);
        offDiagonal[k] = Vectors.norm(next);
        if (offDiagonal[k] > 0) {
            Vectors.scale(1 / offDiagonal[k], next);
        }
    }

    /** Finds λ ≥ 0 and h = -slope (T + λI)⁻¹e₁ with ‖h‖ ≤ radius, by Moré and Sorensen's safeguarded Newton steps. */
    private void solveTridiagonal(int size, double slope, double radius) {
        double low = 0;
        double high = slope / radius + gershgorinShift(size);
        shift = Math.min(shift, high);
        double length = Double.NaN;
        for (int trial = 0; trial < MAX_SHIFTS; trial++) {
            length = solveShifted(size, slope);
            boolean interior = shift == 0 && length <= radius;
            if (interior || Math.abs(length - radius) <= RADIUS_TOLERANCE * radius) {
                break;
            }
            if (length < radius) {
                high = shift;
            } else {
                low = shift;
            }
            double newton = shift + (length / radius - 1) / weightedSquare(size, length);
            shift = newton > low && newton < high ? newton : low + (high - low) / 2;
            if (trial == MAX_SHIFTS - 1 || high - low <= 1e-13 * high) { // Nearly the hard case: stay inside.
                shift = high;
                length = solveShifted(size, slope);
                break;
            }
        }
        if (Double.isNaN(length)) {
            Arrays.fill(coefficients, 0);
            length = 0;
        }
        double fit = Math.min(1, radius / length);
        double linear = -slope * coefficients[0];
        double curvature = linear - shift * length * length; // hᵀTh, from (T + λI)h = -slope e₁
        decrease = fit * linear - fit * fit * curvature / 2;
        Vectors.scale(fit, coefficients);
        leastCurvature = Math.min(leastCurvature, Math.min(pivots[size - 1], curvature / (length * length)));
    }

    private double gershgorinShift(int size) {
        double worst = 0;
        for (int k = 0; k < size; k++) {
            double spread = (k > 0 ? offDiagonal[k - 1] : 0) + (k + 1 < size ? offDiagonal[k] : 0);
            worst = Math.max(worst, spread - diagonal[k]);
        }
        return worst;
    }

    /** Solves through T + λI = LDLᵀ and returns ‖h‖, or NaN if that matrix is not positive definite. */
    private double solveShifted(int size, double slope) {
        pivots[0] = diagonal[0] + shift;
        coefficients[0] = -slope;
        for (int k = 1; k < size; k++) {
            if (!(pivots[k - 1] > 0)) {
                return Double.NaN;
            }
            double ratio = offDiagonal[k - 1] / pivots[k - 1];
            pivots[k] = diagonal[k] + shift - ratio * offDiagonal[k - 1];
            coefficients[k] = -ratio * coefficients[k - 1];
        }
        if (!(pivots[size - 1] > 0)) {
            return Double.NaN;
        }
        coefficients[size - 1] /= pivots[size - 1];
        for (int k = size - 2; k >= 0; k--) {
            coefficients[k] = (coefficients[k] - offDiagonal[k] * coefficients[k + 1]) / pivots[k];
        }
        return Math.sqrt(Vectors.dot(coefficients, coefficients, size));
    }

    /** Returns hᵀ(T + λI)⁻¹h / ‖h‖², which is minus the logarithmic derivative of ‖h‖ in λ. */
    private double weightedSquare(int size, double length) {
        double sum = 0;
        double carried = 0;
        for (int k = 0; k < size; k++) {
            double forward = coefficients[k] / length - carried;
            double scaled = forward / pivots[k];
            sum += forward * scaled;
            carried = offDiagonal[k] * scaled;
        }
        return sum;
    }
}
