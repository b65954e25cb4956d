package dev.chorda.internal.numerics.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
    private final RandomSource random = new RandomSource(3);

    private double[][] gaussian(int n) {
        double[][] a = new double[n][n];
        Arrays.stream(a).forEach(random::fillGaussian);
        return a;
    }

    private static void assertClose(double[][] expected, double[][] actual, double tolerance) {
        for (int i = 0; i < expected.length; i++) {
            assertArrayEquals(expected[i], actual[i], tolerance);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 11, 30})
    void productsAndInversesMatchTheirDefinitions(int n) {
        double[][] a = gaussian(n);
        double[][] b = gaussian(n);
        double[][] product = Matrices.fromEjml(CommonOps_DDRM.mult(Matrices.toEjml(a), Matrices.toEjml(b), null));
        assertClose(product, Matrices.times(a, b), 1e-13);
        assertArrayEquals(Matrices.transpose(product)[0], Matrices.times(a, Matrices.transpose(b)[0]), 1e-13);
        assertClose(Matrices.identity(n), Matrices.times(a, Matrices.inverse(a).orElseThrow()), 1e-10);
        assertTrue(Matrices.inverse(new double[n][n]).isEmpty());

        double[][] updated = Matrices.copy(a);
        Matrices.addOuterProduct(-3, b[0], product[0], updated, n, n);
        for (int i = 0; i < n; i++) {
            assertArrayEquals(Vectors.plus(a[i], -3 * b[0][i], product[0]), updated[i]);
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-200, 1, 1e200})
    void eigenvectorsAreOrthonormalAndComposeTheMatrix(double scale) {
        for (int n : new int[] {1, 2, 7, 25}) {
            double[][] a = gaussian(n);
            Matrices.mirrorLower(a);
            Arrays.stream(a).forEach(row -> Vectors.scale(scale, row));
            SymmetricEigen eigen = SymmetricEigen.of(a).orElseThrow();
            assertClose(a, eigen.compose(eigen.values()), 1e-13 * scale);
            double[][] vectors = eigen.vectors();
            assertClose(Matrices.identity(n), Matrices.times(vectors, Matrices.transpose(vectors)), 1e-13);
        }
        assertTrue(SymmetricEigen.of(new double[][] {{Double.NaN}}).isEmpty());
    }

    @Test
    void gaussianHasTheNormalDistributionOutToItsTail() {
        int count = 1_000_000;
        double[] draws = DoubleStream.generate(random::gaussian).limit(count).toArray();
        double[][] beyond = {{0, 0.5}, {0.5, 0.3085375}, {1, 0.1586553}, {2, 0.0227501}, {3.7, 1.078e-4}};
        for (double[] point : beyond) {
            double expected = count * point[1];
            assertEquals(
                    expected, Arrays.stream(draws).filter(x -> x > point[0]).count(), 4 * Math.sqrt(expected));
            assertEquals(
                    expected, Arrays.stream(draws).filter(x -> x < -point[0]).count(), 4 * Math.sqrt(expected));
        }
    }
}
