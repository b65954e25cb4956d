package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;

/**
 * The Lagrange functions of the sample points: ℓₜ is the quadratic that is 1 at point t and 0 at the others, and whose
 * Hessian has the least {@link HessianNorm}. That Hessian is Σⱼ Ωⱼₜ Kⱼ with Kⱼ = yⱼyⱼᵀ + diag(weigh(yⱼ²)), and its
 * gradient at the base is column t of Ξ, where
 *
 * <pre>
 *   H = [ Ω  Ξᵀ ]   is the inverse of   [ A  Y ]   with Aᵢⱼ = ½ yᵢᵀKⱼyᵢ and Y the points as rows,
 *       [ Ξ  Υ  ]                       [ Yᵀ 0 ]
 * </pre>
 *
 * <p>leaving out the row and column of the constant term, which differences from the centre do not need (Powell, 2004,
 * "Least Frobenius norm updating of quadratic models that satisfy interpolation conditions"). Ω is kept as ZZᵀ, with m -
 * n - 1 columns for m points, so that rounding can change neither its rank nor its sign.
 *
 * <p>Adding, replacing or removing a point costs O(m²). The caller changes the {@link Offsets} afterwards.
 */
final class LagrangeBasis {
    private final Offsets points;
    private final HessianNorm norm;
    private final int n;
    private final double[][] zColumns;
    private final double[][] xi;

    private final double[][] upsilon;
    private final double[] omegaDiagonal;
    private int rank;

    // What probe found for the candidate point: Hw in its two parts, and β.
    private final double[] stepProducts;
    private final double[] values;
    private final double[] linearPart;
    private double beta;
    private double betaScale;

    private final double[] kernel;
    private final double[] reduced;
    private final double[] column;

    LagrangeBasis(Offsets points, HessianNorm norm) {
        this.points = points;
        this.norm = norm;
        n = points.dimension();
        int capacity = points.capacity();
        zColumns = new double[capacity - n - 1][capacity];
        xi = new double[n][capacity];

        upsilon = new double[n][n];
        omegaDiagonal = new double[capacity];
        stepProducts = new double[capacity];
        values = new double[capacity];
        linearPart = new double[n];
        kernel = new double[capacity];
        reduced = new double[capacity];
        column = new double[capacity];
    }

    /**
     * Starts from n + 1 points, of which the first is the base. O(n³).
     *
     * @param gradients the gradients of the linear Lagrange functions of the other n
     */
    void reset(double[][] gradients) {
        rank = 0;
        Arrays.fill(omegaDiagonal, 0);
        double[][] byPoint = new double[n + 1][];
        byPoint[0] = new double[n];
        for (int t = 1; t <= n; t++) {
            byPoint[t] = gradients[t - 1];
            Vectors.addScaled(-1, byPoint[t], byPoint[0]); // The functions sum to 1.
        }
        double[][] kernelTimesXi = new double[n + 1][n];
        for (int t = 0; t <= n; t++) {
            double[] diagonalPart = points.productsAndSquares(
                    points.get(t), kernel, norm.weigh(squareChange(points.get(0), points.get(t))));
            for (int j = 0; j <= n; j++) {
                kernel[j] = -(kernel[j] * kernel[j] + diagonalPart[j]) / 2;
            }
            Matrices.addCombination(kernel, byPoint, n + 1, kernelTimesXi[t], n);
            for (int i = 0; i < n; i++) {
                xi[i][t] = byPoint[t][i];
            }
        }
        for (int i = 0; i < n; i++) { // Υ = -ΞAΞᵀ
            Matrices.combine(xi[i], kernelTimesXi, n + 1, upsilon[i], i + 1);
        }
        Matrices.mirrorLower(upsilon);
    }

    /** Examines the candidate point centre + step. The methods down to {@link #replace} then refer to it. */
    void probe(double[] step) {
        int m = points.size();
        // w is the candidate's column of the system less the centre's, written so that nothing cancels.
        double[] centreProducts = points.centreProducts();
        double[] squareChange = squareChange(points.get(points.centre()), step);
        double[] weighed = norm.weigh(squareChange);
        double[] diagonalPart = points.productsAndSquares(step, stepProducts, weighed);
        double along = stepProducts[points.centre()];
        for (int j = 0; j < m; j++) {
            kernel[j] = stepProducts[j] * (centreProducts[j] + stepProducts[j] / 2) + diagonalPart[j] / 2;
        }
        Matrices.times(zColumns, rank, kernel, m, reduced);
        Matrices.combine(reduced, zColumns, rank, values, m);
        Matrices.addCombination(step, xi, n, values, m);
        Matrices.times(xi, n, kernel, m, linearPart);
        double cross = Vectors.dot(step, linearPart);
        Matrices.addCombination(step, upsilon, n, linearPart, n);
        double explained = Vectors.dot(reduced, reduced, rank) + cross + Vectors.dot(step, linearPart);
        double squared = Vectors.dot(step, step);
        double own = along * along
                + squared * (centreProducts[points.centre()] + 2 * along + squared / 2)
                + Vectors.dot(squareChange, weighed) / 2;
        beta = own - explained;
        betaScale = Math.max(own, Vectors.dot(reduced, reduced, rank));
        values[points.centre()] += 1;
    }

    /** Returns (from + step)² - from², entry by entry. */
    private static double[] squareChange(double[] from, double[] step) {
        double[] change = new double[step.length];
        for (int i = 0; i < step.length; i++) {
            change[i] = step[i] * (2 * from[i] + step[i]);
        }
        return change;
    }

    /** Returns each point's product with the step to the candidate. */
    double[] stepProducts() {
        return stepProducts;
    }

    /** Returns each ℓₜ at the candidate. */
    double[] values() {
        return values;
    }

    /** Returns Powell's β, the factor by which adding the candidate multiplies the system's determinant. */
    double beta() {
        return beta;
    }

    /** Returns the size of the terms whose difference is β. */
    double betaScale() {
        return betaScale;
    }

    /** Returns σ = αβ + τ², the factor by which the candidate in a point's place multiplies the determinant. */
    double denominator(int slot) {
        return omegaDiagonal[slot] * Math.max(0, beta) + values[slot] * values[slot];
    }

    /** Adds the candidate, which needs β > 0: H grows by aaᵀ/β, with a = (Hw, -1). */
    void add() {
        int m = points.size();
        values[m] = -1;
        omegaDiagonal[m] = 0;

        for (int k = 0; k < rank; k++) {
            zColumns[k][m] = 0;
        }
        for (int i = 0; i < n; i++) {
            xi[i][m] = 0;
        }
        double[] added = zColumns[rank++];
        double weight = 1 / Math.sqrt(beta);
        for (int j = 0; j <= m; j++) {
            added[j] = weight * values[j];
            omegaDiagonal[j] += added[j] * added[j];
        }
        addOuterProduct(1 / beta, values, linearPart, m + 1);
    }

    /**
     * Puts the candidate in a point's place: H grows by (α hhᵀ - β ppᵀ + τ(phᵀ + hpᵀ))/σ, with p = Heₜ, h = eₜ - Hw.
     */
    void replace(int slot) {
        int m = points.size();
        double alpha = omegaColumn(slot, column);
        double tau = values[slot];
        double b = Math.max(0, beta);
        double sigma = alpha * b + tau * tau;
        double[] h = values;
        Vectors.scale(-1, h);
        h[slot] += 1;
        double[] p = xiColumn(slot);
        for (int i = 0; i < n; i++) {
            double withH = (tau * p[i] - alpha * linearPart[i]) / sigma;
            double withP = (-tau * linearPart[i] - b * p[i]) / sigma;
            Vectors.addTwo(withH, h, withP, column, xi[i], m);
            Vectors.addTwo(-withH, linearPart, withP, p, upsilon[i], n);
        }

        if (alpha > 0) {
            // Only Z's component along its own row t changes, from p/√α to (τp/√α + √α h)/√σ.
            double root = Math.sqrt(alpha);
            double inverseRootSigma = 1 / Math.sqrt(sigma);
            for (int j = 0; j < m; j++) {
                double before = column[j] / root;
                double after = (tau * before + root * h[j]) * inverseRootSigma;
                omegaDiagonal[j] = Math.max(0, omegaDiagonal[j] - before * before) + after * after;
                kernel[j] = after - before;
            }
            for (int k = 0; k < rank; k++) {
                reduced[k] /= root;
            }
            Matrices.addOuterProduct(1, reduced, kernel, zColumns, rank, m);
        }
    }

    /** Removes a point, which needs Ωₜₜ > 0: H shrinks by ppᵀ/α. The last point takes its slot. */
    void remove(int slot) {
        int m = points.size();
        double alpha = omegaColumn(slot, column);
        addOuterProduct(-1 / alpha, column, xiColumn(slot), m);
        // A Householder reflection gathers Z's row t into the last column, which is then dropped.
        rank--;
        double root = Math.copySign(Math.sqrt(alpha), reduced[rank]);
        for (int j = 0; j < m; j++) {
            omegaDiagonal[j] = Math.max(0, omegaDiagonal[j] - column[j] * column[j] / alpha);
            kernel[j] = (column[j] + root * zColumns[rank][j]) / (alpha + root * reduced[rank]);
        }
        Matrices.addOuterProduct(-1, reduced, kernel, zColumns, rank, m);
        for (int k = 0; k < rank; k++) {
            zColumns[k][slot] = zColumns[k][m - 1];
        }
        for (int i = 0; i < n; i++) {
            xi[i][slot] = xi[i][m - 1];
        }

        omegaDiagonal[slot] = omegaDiagonal[m - 1];
    }

    /** Adds weight · aaᵀ to Ξ and Υ, for the vector a in its two parts. */
    private void addOuterProduct(double weight, double[] overPoints, double[] overCoordinates, int m) {
        Matrices.addOuterProduct(weight, overCoordinates, overPoints, xi, n, m);
        Matrices.addOuterProduct(weight, overCoordinates, overCoordinates, upsilon, n, n);
    }

    private double[] xiColumn(int slot) {
        double[] gradient = new double[n];
        for (int i = 0; i < n; i++) {
            gradient[i] = xi[i][slot];
        }
        return gradient;
    }

    /** Returns Ωₜₜ, which is half the squared norm of ℓₜ's Hessian. */
    double alpha(int slot) {
        return omegaDiagonal[slot];
    }

    /** Writes the weights of ℓₜ's Hessian, and returns Ωₜₜ. It leaves Z's row t in the workspace. */
    private double omegaColumn(int slot, double[] weights) {
        for (int k = 0; k < rank; k++) {
            reduced[k] = zColumns[k][slot];
        }
        Matrices.combine(reduced, zColumns, rank, weights, points.size());
        return Vectors.dot(reduced, reduced, rank);
    }

    /** Returns ℓₜ. */
    Interpolant function(int slot) {
        double[] weights = new double[points.size()];
        omegaColumn(slot, weights);
        return aroundCentre(xiColumn(slot), weights);
    }

    /** Returns Σ data[t]·ℓₜ, for data that are 0 at the centre. */
    Interpolant interpolant(double[] data) {
        int m = points.size();
        double[] weights = new double[m];
        Matrices.times(zColumns, rank, data, m, reduced);
        Matrices.addCombination(reduced, zColumns, rank, weights, m);
        double[] gradient = new double[n];
        Matrices.times(xi, n, data, m, gradient);
        return aroundCentre(gradient, weights);
    }

    /** Moves a gradient from the base to the centre. */
    private Interpolant aroundCentre(double[] gradient, double[] weights) {
        double[] centreProducts = points.centreProducts();
        for (int j = 0; j < weights.length; j++) {
            kernel[j] = weights[j] * centreProducts[j];
        }
        double[] diagonal = norm.weigh(points.addCombinationAndSquares(kernel, gradient, weights));
        double[] centre = points.get(points.centre());
        for (int i = 0; i < n; i++) {
            gradient[i] += diagonal[i] * centre[i];
        }
        return new Interpolant(gradient, weights, diagonal);
    }
}
