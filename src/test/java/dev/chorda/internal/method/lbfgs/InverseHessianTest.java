package dev.chorda.internal.method.lbfgs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class InverseHessianTest {
    private static final int N = 6;
    private static final boolean[] ALL = {true, true, true, true, true, true};
    private final RandomSource random = new RandomSource(2);
    private final InverseHessian matrix = new InverseHessian(4, new double[] {1, 1, 1, 1, 1, 1});
    private final List<double[][]> pairs = new ArrayList<>();

    private void addPairs(int count) {
        double[][] root = new double[N][];
        Arrays.setAll(root, i -> random.direction(N));
        for (int k = 0; k < count; k++) {
            double[] step = random.direction(N);
            double[] change = Vectors.plus(Matrices.transposeTimes(root, Matrices.times(root, step)), 0.1, step);
            matrix.add(step, change);
            pairs.add(new double[][] {step, change});
        }
    }

    @Test
    void equalsTheDenseUpdateByTheLatestPairs() {
        addPairs(9);
        double[][] dense = new double[N][N];
        for (int i = 0; i < N; i++) {
            dense[i][i] = matrix.diagonal()[i];
        }
        for (double[][] pair : pairs.subList(5, 9)) {
            double[] s = pair[0];
            double rho = 1 / Vectors.dot(s, pair[1]);
            double[] hy = Matrices.times(dense, pair[1]);
            double outer = rho * (1 + rho * Vectors.dot(pair[1], hy));
            for (int i = 0; i < N; i++) {
                for (int j = 0; j < N; j++) {
                    dense[i][j] += outer * s[i] * s[j] - rho * (s[i] * hy[j] + hy[i] * s[j]);
                }
            }
        }
        double[] gradient = random.direction(N);
        double[] expected = Matrices.times(dense, gradient);
        Vectors.scale(-1, expected);
        assertArrayEquals(expected, matrix.direction(gradient, ALL), 1e-12);
    }

    @Test
    void descendsInEverySubspace() {
        addPairs(9);
        for (int mask = 1; mask < 1 << N; mask++) {
            boolean[] free = new boolean[N];
            for (int i = 0; i < N; i++) {
                free[i] = (mask >> i & 1) == 1;
            }
            double[] gradient = random.direction(N);
            double[] direction = matrix.direction(gradient, free);
            assertTrue(Vectors.dot(gradient, direction) < 0);
            for (int i = 0; i < N; i++) {
                assertEquals(free[i], direction[i] != 0);
            }
        }
    }

    @Test
    void skipsNegativeCurvature() {
        matrix.add(new double[] {1, 0, 0, 0, 0, 0}, new double[] {-1, 3, 0, 0, 0, 0});
        assertFalse(matrix.isScaled());
    }
}
