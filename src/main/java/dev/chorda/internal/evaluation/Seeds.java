package dev.chorda.internal.evaluation;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.HashSet;
import java.util.Set;

/**
 * The seeds of a function that takes one. A seed travels as one more number after its point, so that backends and the
 * journal need not know of it. No seed is drawn twice in a study, and successive ones have no pattern that a weak
 * generator could echo.
 */
public final class Seeds {
    private static final int MASK = Integer.MAX_VALUE;

    private final Set<Integer> earlier = new HashSet<>();
    private int counter;
    private int held;

    /** Takes the seed of the run. */
    public Seeds(long origin) {
        counter = (int) new RandomSource(~origin).nextLong();
    }

    /** Returns a point followed by its seed, or the point itself if the seed is 0. */
    public static double[] joined(double[] x, int seed) {
        return seed == 0 ? x : Vectors.join(x, new double[] {seed});
    }

    /** Returns the seed that follows this many variables, or 0 if none does. */
    public static int of(double[] call, int variables) {
        return call.length > variables ? (int) call[variables] : 0;
    }

    /** Returns a seed from 1 to 2³¹ - 1 that the study has not used. */
    public int fresh() {
        int seed = 0;
        while (seed == 0 || earlier.contains(seed)) {
            seed = scrambled(counter++ & MASK);
        }
        return seed;
    }

    /** Each step is a bijection on 31 bits. */
    private static int scrambled(int count) {
        int bits = ((count ^ (count >>> 15)) * 0x2C1B3C6D) & MASK;
        bits = ((bits ^ (bits >>> 12)) * 0x297A2D39) & MASK;
        return bits ^ (bits >>> 15);
    }

    /** Gives this seed to every request that names none, so that a method sees a repeatable function. 0 ends that. */
    public void hold(int seed) {
        held = seed;
    }

    int next() {
        return held != 0 ? held : fresh();
    }

    void noteEarlier(int seed) {
        earlier.add(seed);
    }
}
