package dev.chorda.spi;

import java.util.Arrays;
import java.util.Optional;

/**
 * A smooth problem with first derivatives, for an {@link NlpSolver}: minimize f(x), with x within its bounds and each
 * cᵢ(x) within its limits. Equal limits make an equality, and an infinity is no limit. The functions are numbered: 0 is
 * f, and i + 1 is cᵢ.
 *
 * <p>A solver writes to no array that it gets from here, and evaluates only within the bounds. Any method may throw to
 * end the solve; the solver passes that exception on unchanged.
 */
public interface Nlp {
    /** Returns the start, which is within the bounds. */
    double[] start();

    /** Returns the variables' lower bounds. */
    double[] lower();

    /** Returns the variables' upper bounds. */
    double[] upper();

    /** Returns the constraints' lower limits. */
    double[] constraintLower();

    /** Returns the constraints' upper limits. */
    double[] constraintUpper();

    /** Returns a new array with the value of each function. NaN in it means that the point has no value. */
    double[] values(double[] x);

    /** Returns new arrays with the gradient of each function, at a point that has values. */
    double[][] derivatives(double[] x);

    /** Returns the length of step below which the solver may stop. */
    double tolerance();

    /** Returns the largest violation of a constraint that counts as none. */
    double feasibilityTolerance();

    /** Returns a function's Hessian if it is constant and known. It may be indefinite. */
    default Optional<double[][]> hessian(int function) {
        return Optional.empty();
    }

    /** Returns a guess at the multipliers, such as those of a similar problem. */
    default double[] startMultipliers() {
        return new double[constraintLower().length];
    }

    /** Returns how far the first step may move a variable of size 1. */
    default double firstStep() {
        return 1;
    }

    /** Returns the most iterations to take. */
    default int maxIterations() {
        return 200;
    }

    /** Returns the standard deviation of the noise in each function's values. */
    default double[] noise() {
        return new double[1 + constraintLower().length];
    }

    /** Returns, for each variable, the step below which the derivatives' errors hide their change. */
    default double[] resolution() {
        double[] resolution = new double[lower().length];
        Arrays.fill(resolution, 1e-8);
        return resolution;
    }

    /**
     * Hears of an iteration's end, if the solver reports those, and returns whether to go on.
     *
     * @param x the iterate
     * @param multipliers the present estimate of the multipliers
     * @param predictedDecrease what the solver's model promised for the step; infinite while it only seeks feasibility
     */
    default boolean proceed(double[] x, double[] multipliers, double predictedDecrease) {
        return true;
    }
}
