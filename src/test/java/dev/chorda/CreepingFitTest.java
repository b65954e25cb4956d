package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Under auto, a fit stops when its gains are small beside its own standard errors. */
class CreepingFitTest {
    private static final int READINGS = 120;

    /** A sum of decays, whose rates the data hardly determine if there are many. The noise has a deviation of 1. */
    private static Problem decays(int terms, int seed) {
        Random random = new Random(seed);
        double[] truth = Vectors.of(2 * terms, k -> k % 2 == 0 ? 100 : 0.5 * StrictMath.pow(2, k / 2));
        double[] readings = Vectors.of(READINGS, t -> level(truth, t) + random.nextGaussian());
        return Problem.builder()
                .residuals(x -> Vectors.of(READINGS, t -> level(x, t) - readings[t]))
                .start(Vectors.of(truth.length, k -> truth[k] * StrictMath.exp(0.3 * random.nextGaussian())))
                .bounds(Vectors.filled(truth.length, 0.01), Vectors.filled(truth.length, 1000))
                .build();
    }

    private static double level(double[] x, int reading) {
        return Vectors.sum(Vectors.of(x.length / 2, k -> x[2 * k] * StrictMath.exp(-x[2 * k + 1] * reading / 30.0)));
    }

    @Test
    void aFitThatCreepsEndsWithinItsStandardErrors() {
        long spent = 0;
        long toTheEnd = 0;
        for (int seed = 1; seed <= 8; seed++) {
            Result early = Auto.builder().build().minimize(decays(5, seed));
            Result full = GaussNewton.builder().build().minimize(decays(5, seed));
            spent += early.evaluations();
            toTheEnd += full.evaluations();

            assertEquals(full.value(), early.value(), 1.5 * full.value() / (READINGS - 10));
            assertTrue(early.jacobian().isPresent());
        }
        assertTrue(spent < 0.7 * toTheEnd, spent + " against " + toTheEnd);
    }

    /** Its two decays begin far too fast, where they hardly change the residuals, and s² is all misfit. */
    @Test
    void oneThatCreepsFarFromTheDataGoesOn() {
        Random random = new Random(1);
        Function<double[], double[]> model = x -> Vectors.of(
                33, k -> x[0] + x[1] * StrictMath.exp(-10 * k * x[3]) + x[2] * StrictMath.exp(-10 * k * x[4]));
        double[] exact = model.apply(new double[] {0.375, 1.94, -1.46, 0.0129, 0.0221});
        double[] readings = Vectors.of(33, k -> exact[k] + 0.001 * random.nextGaussian());
        Problem problem = Problem.builder()
                .residuals(x -> Vectors.plus(model.apply(x), -1, readings))
                .start(50, 150, -100, 1, 2)
                .build();
        Result result = Auto.builder().build().minimize(problem);

        assertEquals(GaussNewton.builder().build().minimize(problem).value(), result.value(), 2e-6);
    }

    @Test
    void oneThatConvergesKeepsAllItsDigits() {
        for (int seed = 1; seed <= 8; seed++) {
            double[] full =
                    GaussNewton.builder().build().minimize(decays(2, seed)).point();

            assertArrayEquals(
                    full, Auto.builder().build().minimize(decays(2, seed)).point());
        }
    }
}
