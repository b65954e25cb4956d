package dev.chorda.internal.surrogate.process;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the kernels to their definitions. */
class GaussianProcessTest {
    private static final boolean[] KINDS = {false, true, false};

    private final RandomSource random = new RandomSource(5);
    private final Kernel kernel = new Kernel(KINDS, new double[] {-1, -0.5, -0.7, 0.3, -0.4, -5});
    private final List<double[]> points =
            Stream.generate(this::anywhere).limit(25).toList();
    private final double[] values = Vectors.of(25, k -> function(points.get(k)));

    private double[] anywhere() {
        return new double[] {random.uniform(), random.below(3), random.uniform()};
    }

    private static double function(double[] x) {
        return StrictMath.sin(4 * x[0]) + x[2] * (x[1] == 1 ? 1 : -0.5);
    }

    private GaussianProcess process(List<double[]> at, double[] seen) {
        GaussianProcess process = new GaussianProcess(kernel);
        process.place(at);
        process.observe(seen);
        return process;
    }

    @Test
    void beliefsAreThoseOfTheInverseMatrixAfterAnyUpdates() {
        GaussianProcess process = new GaussianProcess(kernel);
        process.place(Stream.concat(
                        points.stream().limit(9),
                        Stream.generate(this::anywhere).limit(7))
                .toList());
        process.place(points);
        process.observe(values);
        double[][] matrix = new double[25][];
        Arrays.setAll(
                matrix,
                k -> Vectors.of(
                        25, l -> kernel.between(points.get(k), points.get(l)) + (k == l ? kernel.nugget() : 0)));
        double[][] inverse = Matrices.inverse(matrix).orElseThrow();
        for (int trial = 0; trial < 20; trial++) {
            double[] x = anywhere();
            double[] column = Vectors.of(25, k -> kernel.between(x, points.get(k)));
            double[] solved = Matrices.times(inverse, column);
            GaussianProcess.At at = process.at(x);
            assertEquals(Vectors.dot(solved, values), at.mean(), 1e-9);
            assertEquals(kernel.between(x, x) - Vectors.dot(solved, column), process.covariance(at, at), 1e-9);
            assertEquals(inverse[trial][trial / 2], process.precision()[trial][trial / 2], 1e-8);
        }
    }

    @Test
    void aPendingPointTakesTheVarianceAndLeavesTheMean() {
        double[] x = {0.99, 2, 0.01};
        GaussianProcess without = process(points, values);
        GaussianProcess with =
                process(Stream.concat(points.stream(), Stream.of(x)).toList(), values);
        assertEquals(without.at(x).mean(), with.at(x).mean());
        assertTrue(without.covariance(without.at(x), without.at(x)) > 10 * kernel.nugget());
        assertTrue(with.covariance(with.at(x), with.at(x)) < kernel.nugget());
    }

    @Test
    void gradientsMatchDifferences() {
        GaussianProcess process = process(points, values);
        double[] x = anywhere();
        for (int i : new int[] {0, 2}) {
            assertEquals(difference(process::mean, x, i), process.gradient(x)[i], 1e-6);
        }
        for (KernelFit.Prior prior : List.of(KernelFit.Prior.EXACT, KernelFit.Prior.RANDOM)) {
            KernelFit fit = new KernelFit(kernel, points, values, prior);
            for (int i = 0; i < kernel.parameters.length; i++) {
                assertEquals(
                        difference(at -> fit.values(at)[0], kernel.parameters, i),
                        fit.derivatives(kernel.parameters)[0][i],
                        1e-5);
            }
        }
    }

    private static double difference(ToDoubleFunction<double[]> function, double[] x, int i) {
        double[] axis = Vectors.of(x.length, k -> k == i ? 1e-5 : 0);
        return (function.applyAsDouble(Vectors.plus(x, 1, axis)) - function.applyAsDouble(Vectors.plus(x, -1, axis)))
                / 2e-5;
    }

    @Test
    void anEmulatorFindsTheNoiseInAnyUnits() {
        List<double[]> many = Stream.generate(this::anywhere).limit(150).toList();
        Emulator emulator = new Emulator(KINDS, true);
        emulator.learn(many, Vectors.of(150, k -> 1e200 * (7 + function(many.get(k)) + 0.1 * random.gaussian())));
        assertEquals(0.1, emulator.noise() / 1e200, 0.02);
        long covered = points.stream()
                .filter(x -> Math.abs(emulator.mean(x) - 1e200 * (7 + function(x)))
                        < 2 * emulator.estimate(x).deviation())
                .count();
        assertTrue(covered >= 22, covered + " of 25");
        assertEquals(
                0.11,
                Vectors.norm(Vectors.plus(new double[150], 1e-200, emulator.errorsLeavingOut())) / Math.sqrt(150),
                0.02);
    }

    @Test
    void theFastExponentialIsExact() {
        for (double r = 0; r < 44; r += 0.0137) {
            assertEquals(1, Kernel.decay(r) / StrictMath.exp(-r), 1e-13);
        }
    }

    /** With t = z - s, Φ(z) = ∫ φ(z - s) ds and the improvement is ∫ s φ(z - s) ds, over s > 0. */
    @ParameterizedTest
    @ValueSource(doubles = {-60, -9, -3.01, -2.99, 0, 1, 2.99, 3.01, 9})
    void theNormalTailMatchesItsIntegrals(double z) {
        double step = 1e-3 / Math.max(1, -z);
        double probability = 0;
        double improvement = 0;
        for (int k = 0; k < 30_000; k++) {
            double s = (k + 0.5) * step;
            probability += step * StrictMath.exp(z * s - s * s / 2);
            improvement += step * s * StrictMath.exp(z * s - s * s / 2);
        }
        double logDensity = -z * z / 2 - StrictMath.log(2 * Math.PI) / 2;
        assertEquals(logDensity + StrictMath.log(probability), Normal.logProbability(z), 1e-6);
        assertEquals(logDensity + StrictMath.log(improvement), Normal.logImprovement(z), 1e-6);
    }
}
