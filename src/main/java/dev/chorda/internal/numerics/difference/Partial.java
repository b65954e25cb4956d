package dev.chorda.internal.numerics.difference;

/**
 * The derivative of each of a function's values along one coordinate.
 *
 * @param values zero if every stencil that was tried failed
 * @param interval the interval used
 * @param gain the standard deviation of a derivative, for each unit of noise in the function
 * @param errors the bound on the whole error of each, truncation too; empty unless each was tested by itself
 * @param curvature the second derivative of the first value, if the stencil shows it above the noise; otherwise NaN
 * @param balanced whether the testing ratio ended within its limits
 * @param failedSide +1 or -1 if evaluations failed on that side only; otherwise 0
 */
public record Partial(
        double[] values,
        double interval,
        double gain,
        double[] errors,
        double curvature,
        boolean balanced,
        int failedSide) {}
