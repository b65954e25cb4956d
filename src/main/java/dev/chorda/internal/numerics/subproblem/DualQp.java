package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes g·d + ½dᵀHd for a positive definite H, with two-sided limits on some products a·d and on d itself: the dual
 * active-set method of Goldfarb and Idnani (1983). It starts at the unconstrained minimum and takes in violated
 * constraints one by one, at O(n²) each, so that those which never bind cost almost nothing.
 *
 * <p>Invariant: the rows jₖ of the basis have Σ jₖjₖᵀ = H⁻¹, and jₖ is orthogonal to the first k active normals.
 */
public final class DualQp {
    /**
     * The constraints. Limit k belongs to row k, and limit m + i to variable i.
     *
     * @param rows of length 1 or 0, so that violations can be compared
     * @param tolerances the violation of each limit that counts as none
     */
    public record Limits(double[][] rows, double[] lower, double[] upper, double[] tolerances) {}

    /** The minimum d, with g + Hd = Σ multipliers[k] · normal k. */
    public record Solution(double[] step, double[] multipliers) {}

    /** A normal this close to the span of the active ones is taken to lie in it. */
    private static final double DEPENDENT = 1e-11;

    private final int n;
    private final Limits limits;
    private final double[][] basis;
    private final double[] step;

    /** Column k of R: the products of the first k + 1 basis rows with the k-th active normal. */
    private final double[][] triangle;

    private final int[] active;
    private final double[] duals;
    private int count;

    /** +1 for a constraint active at its lower limit, -1 at its upper one, and otherwise 0. */
    private final int[] sides;

    private DualQp(double[][] inverseRoot, double[] gradient, Limits limits) {
        n = gradient.length;
        this.limits = limits;
        basis = Matrices.copy(inverseRoot);
        step = Matrices.transposeTimes(basis, Matrices.times(basis, gradient));
        Vectors.scale(-1, step);
        triangle = new double[n][];
        active = new int[n];
        duals = new double[n];
        sides = new int[limits.lower().length];
    }

    /**
     * Returns the solution, or null if the constraints contradict each other.
     *
     * @param inverseRoot n rows jₖ with Σ jₖjₖᵀ = H⁻¹
     * @param guess multipliers from a similar problem; constraints with nonzero ones are taken in first
     */
    public static @Nullable Solution solve(double[][] inverseRoot, double[] gradient, Limits limits, double[] guess) {
        return new DualQp(inverseRoot, gradient, limits).run(guess);
    }

    private @Nullable Solution run(double[] guess) {
        for (int changes = 0; changes < 10 * (n + sides.length); changes++) {
            polish();
            int entering = mostViolated(guess);
            if (entering < 0) {
                double[] multipliers = new double[sides.length];
                for (int k = 0; k < count; k++) {
                    multipliers[active[k]] = sides[active[k]] * duals[k];
                }
                return Vectors.isFinite(step) ? new Solution(step, multipliers) : null;
            }
            if (!takeIn(entering, product(entering, step) < limits.lower()[entering] ? 1 : -1)) {
                return null;
            }
        }
        return null;
    }

    private double product(int constraint, double[] x) {
        int m = limits.rows().length;
        return constraint < m ? Vectors.dot(limits.rows()[constraint], x) : x[constraint - m];
    }

    /** Returns how far the step is from one limit of a constraint; positive on the wrong side. */
    private double shortfall(int constraint, int side) {
        return side * ((side > 0 ? limits.lower() : limits.upper())[constraint] - product(constraint, step));
    }

    private int mostViolated(double[] guess) {
        int worst = -1;
        double largest = 0;
        for (int k = 0; k < sides.length; k++) {
            double value = sides[k] == 0 ? product(k, step) : Double.NaN;
            double violation = Math.max(limits.lower()[k] - value, value - limits.upper()[k]);
            double urgency = k < guess.length && guess[k] != 0 ? 1e6 * violation : violation;
            if (violation > limits.tolerances()[k] && urgency > largest) {
                largest = urgency;
                worst = k;
            }
        }
        return worst;
    }

    /** Raises a violated constraint's multiplier until it holds, and drops those whose multipliers fall to zero. */
    private boolean takeIn(int entering, int side) {
        double dual = 0;
        while (true) { // Each pass but the last drops a constraint.
            double[] products = new double[n];
            Arrays.setAll(products, k -> side * product(entering, basis[k]));
            double[] exchange = solveTriangle(products);
            double freeSquare = 0;
            for (int k = count; k < n; k++) {
                freeSquare += products[k] * products[k];
            }
            boolean independent = freeSquare > DEPENDENT * DEPENDENT * Vectors.dot(products, products);
            double full = independent ? Math.max(0, shortfall(entering, side)) / freeSquare : Double.POSITIVE_INFINITY;
            int leaving = firstToLeave(exchange);
            double length = leaving < 0 ? full : Math.min(full, duals[leaving] / exchange[leaving]);
            if (!Double.isFinite(length)) {
                return false;
            }
            for (int k = count; independent && k < n; k++) {
                Vectors.addScaled(length * products[k], basis[k], step);
            }
            Vectors.addScaled(-length, exchange, duals, count);
            dual += length;
            if (length == full) {
                add(entering, side, dual, products);
                return true;
            }
            drop(leaving);
        }
    }

    private int firstToLeave(double[] exchange) {
        int leaving = -1;
        for (int k = 0; k < count; k++) {
            if (limits.lower()[active[k]] < limits.upper()[active[k]] && exchange[k] > DEPENDENT) {
                duals[k] = Math.max(0, duals[k]);
                leaving = leaving < 0 || duals[k] / exchange[k] < duals[leaving] / exchange[leaving] ? k : leaving;
            }
        }
        return leaving;
    }

    private double[] solveTriangle(double[] products) {
        double[] x = Arrays.copyOf(products, count);
        for (int k = count - 1; k >= 0; k--) {
            x[k] /= triangle[k][k];
            Vectors.addScaled(-x[k], triangle[k], x, k);
        }
        return x;
    }

    private void add(int entering, int side, double dual, double[] products) {
        for (int k = n - 1; k > count; k--) {
            eliminate(products, k, count);
        }
        triangle[count] = products;
        active[count] = entering;
        duals[count++] = dual;
        sides[entering] = side;
    }

    private void drop(int place) {
        sides[active[place]] = 0;
        count--;
        System.arraycopy(triangle, place + 1, triangle, place, count - place);
        System.arraycopy(active, place + 1, active, place, count - place);
        System.arraycopy(duals, place + 1, duals, place, count - place);
        for (int k = place; k < count; k++) {
            eliminate(triangle[k], k + 1, k + 1);
        }
    }

    /** Zeroes a column's entry k by rotating basis rows k - 1 and k, and with them R from one of its columns on. */
    private void eliminate(double[] column, int k, int firstOther) {
        if (column[k] == 0) {
            return;
        }
        double size = Math.abs(column[k - 1]) + Math.abs(column[k]);
        double length = size * Math.sqrt(Vectors.square(column[k - 1] / size) + Vectors.square(column[k] / size));
        double cosine = column[k - 1] / length;
        double sine = column[k] / length;
        column[k - 1] = length;
        column[k] = 0;
        for (int j = firstOther; j < count; j++) {
            double upper = triangle[j][k - 1];
            triangle[j][k - 1] = cosine * upper + sine * triangle[j][k];
            triangle[j][k] = cosine * triangle[j][k] - sine * upper;
        }
        double[] x = basis[k - 1];
        double[] y = basis[k];
        for (int i = 0; i < n; i++) {
            double first = x[i];
            double second = y[i];
            x[i] = cosine * first + sine * second;
            y[i] = cosine * second - sine * first;
        }
    }

    /** Puts the step back on the active constraints. A nearly flat H makes the path to them long, and loses digits. */
    private void polish() {
        double[] shares = new double[count];
        for (int k = 0; k < count; k++) {
            shares[k] = (shortfall(active[k], sides[active[k]]) - Vectors.dot(triangle[k], shares, k)) / triangle[k][k];
        }
        Matrices.addCombination(shares, basis, count, step, n);
    }
}
