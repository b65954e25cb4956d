package dev.chorda;

/**
 * A random simulator whose randomness all comes from a seed, so that the same point and seed give the same outputs.
 *
 * <pre>{@code
 * Problem.builder().seededOutputs((x, seed) -> simulateDay(x, new SplittableRandom(seed)))
 * }</pre>
 */
@FunctionalInterface
public interface SeededFunction {
    /** Returns the named outputs of one run. The seed is from 1 to 2³¹ - 1. */
    double[] apply(double[] x, int seed);
}
