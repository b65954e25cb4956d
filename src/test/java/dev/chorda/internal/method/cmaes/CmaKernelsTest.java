package dev.chorda.internal.method.cmaes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CmaKernelsTest {
    private final RandomSource random = new RandomSource(3);

    private static double[] ones(int n) {
        return IntStream.range(0, n).mapToDouble(i -> 1).toArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 8, 19})
    void samplesHaveTheCovarianceThatTheUpdateDefines(int n) {
        double[][] vectors = {random.direction(n), random.direction(n), random.direction(n)};
        double[] weights = {4, 0.5, -0.3};
        Correlation correlation = new Correlation(n);
        correlation.update(0.7, weights, vectors);
        double[] deviations = ones(n);
        assertTrue(correlation.factor(deviations));
        double[][] images = new double[n][n];
        correlation.correlate(
                Matrices.identity(n), images, IntStream.range(0, n).toArray());
        double[][] sampled = Matrices.times(Matrices.transpose(images), images);
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                double expected = i == j ? 0.7 : 0;
                for (int k = 0; k < weights.length; k++) {
                    expected += weights[k] * vectors[k][i] * vectors[k][j];
                }
                assertEquals(expected, deviations[i] * sampled[i][j] * deviations[j], 1e-14);
            }
        }
    }

    @Test
    void elongationIsExactForOnePair() {
        Correlation correlation = new Correlation(2);
        correlation.update(1, new double[] {24}, new double[][] {{1, 1}}); // The eigenvalues are 49 and 1.
        correlation.factor(ones(2));
        assertEquals(7, correlation.elongation(), 1e-12);
    }

    @Test
    void theWorstSelectionLeavesTheCovarianceDefinite() {
        for (int population : new int[] {2, 3, 10, 200}) {
            int n = 30;
            Distribution distribution = new Distribution(new double[n], ones(n), new Rates(n, population, true, true));
            distribution.correlate();
            int[] members = IntStream.range(0, population).toArray();
            double[] point = new double[n];
            for (int generation = 0; generation < 20; generation++) {
                distribution.sample(members, random);
                double[] offAxis = new double[population];
                for (int k : members) {
                    distribution.point(k, point);
                    offAxis[k] = Math.abs(Vectors.dot(ones(n), Vectors.plus(point, -1, distribution.mean())));
                }
                distribution.update(IntStream.of(members)
                        .boxed()
                        .sorted((a, b) -> Double.compare(offAxis[a], offAxis[b]))
                        .mapToInt(Integer::intValue)
                        .toArray());
                assertFalse(distribution.isSingular(), "population " + population);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void randomSelectionDoesNotDriftTheStepSize(boolean mirrored) {
        int n = 10;
        double logarithms = 0;
        int[] members = IntStream.range(0, 10).toArray();
        for (int run = 0; run < 200; run++) {
            Distribution distribution = new Distribution(new double[n], ones(n), new Rates(n, 10, true, mirrored));
            for (int generation = 0; generation < 50; generation++) {
                distribution.sample(members, random);
                double[] luck = Vectors.of(members.length, k -> random.uniform());
                distribution.update(Population.of(luck).ranking());
            }
            logarithms += StrictMath.log(distribution.deviation(run % n));
        }
        assertEquals(0, logarithms / 200, 0.25); // One run's logarithm has a deviation near 1.
    }

    @Test
    void theSecondHalfOfAGenerationMirrorsTheFirst() {
        Distribution distribution = new Distribution(ones(3), ones(3), new Rates(3, 7, true, true));
        distribution.shape(new double[][] {{1, 2, 3}, {0, 1, 2}, {0, 0, 1}});
        distribution.sample(IntStream.range(0, 7).toArray(), random);
        double[] original = new double[3];
        double[] image = new double[3];
        for (int k = 0; k < 3; k++) {
            distribution.point(k, original);
            distribution.point(k + 4, image);
            assertArrayEquals(new double[] {2, 2, 2}, Vectors.plus(original, 1, image), 1e-14);
        }
    }

    @Test
    void theFoldIsContinuousOntoTheBoxAndFlatAtItsWalls() {
        double previous = Domain.fold(-20, 1, 3, 0.1);
        for (double t = -20; t < 20; t += 1e-3) {
            double folded = Domain.fold(t, 1, 3, 0.1);
            assertTrue(1 <= folded && folded <= 3 && Math.abs(folded - previous) < 1.001e-3, "at " + t);
            previous = folded;
        }
        double[] atWall = Arrays.stream(new double[] {0.899, 0.9, 0.901, 2})
                .map(t -> Domain.fold(t, 1, Double.POSITIVE_INFINITY, 0.1))
                .toArray();
        assertArrayEquals(new double[] {1 + 2.5e-6, 1, 1 + 2.5e-6, 2}, atWall, 1e-12);
    }

    @Test
    void quantilesMatchTheNormalTable() {
        assertEquals(1.2816, Domain.upperQuantile(0.1), 3e-3);
        assertEquals(3.0902, Domain.upperQuantile(0.001), 3e-3);
    }
}
