package dev.chorda.internal.surrogate;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PosteriorTest {
    private final RandomSource random = new RandomSource(3);

    private double[][] points(int count, int n) {
        return Stream.generate(() -> Vectors.of(n, i -> random.gaussian()))
                .limit(count)
                .toArray(double[][]::new);
    }

    private static double predict(double[][] data, double[] values, Posterior.Prior prior, double[] at) {
        Posterior posterior = new Posterior(Posterior.Products.of(data), prior);
        double[] coefficients = posterior.coefficients(values);
        return posterior.constant(coefficients) + posterior.mean(coefficients).change(at);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void recoversAQuadraticFromAsManyPointsAsItHasCoefficients(int n) {
        double[][] root = points(n, n);
        double[][] hessian = IntStream.range(0, n)
                .mapToObj(i -> Vectors.of(n, j -> root[i][j] + root[j][i]))
                .toArray(double[][]::new);
        DenseQuadratic truth = new DenseQuadratic(points(1, n)[0], hessian);
        double[][] data = points((n + 1) * (n + 2) / 2, n);
        Posterior posterior = new Posterior(Posterior.Products.of(data), new Posterior.Prior(1, 0, 0));
        double[] coefficients = posterior.coefficients(Vectors.of(data.length, k -> 7 + truth.change(data[k])));
        DenseQuadratic mean = posterior.mean(coefficients);
        assertEquals(7, posterior.constant(coefficients), 1e-4);
        assertArrayEquals(truth.gradient(), mean.gradient(), 1e-4);
        IntStream.range(0, n).forEach(i -> assertArrayEquals(hessian[i], mean.hessian()[i], 1e-4));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3, 6})
    void theErrorLeavingOutIsThatOfAFitToTheOthers(int n) {
        Posterior.Prior prior = new Posterior.Prior(0.2, 0.05, 0.03);
        double[][] data = points(3 * n + 2, n);
        double[] values = Vectors.of(data.length, k -> random.gaussian());
        Posterior posterior = new Posterior(Posterior.Products.of(data), prior);
        double[] coefficients = posterior.coefficients(values);
        for (int k = 0; k < data.length; k++) {
            int out = k;
            int[] others = IntStream.range(0, data.length).filter(l -> l != out).toArray();
            double predicted = predict(
                    IntStream.of(others).mapToObj(l -> data[l]).toArray(double[][]::new),
                    Vectors.of(others.length, l -> values[others[l]]),
                    prior,
                    data[k]);
            assertEquals(values[k] - predicted, posterior.errorLeavingOut(k, coefficients), 1e-7);
        }
    }
}
