package dev.chorda.internal.method.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FilteredModelTest {
    private static final int N = 3;
    private static final double NOISE = 0.01;
    private static final double[][] HESSIAN = {{9, 2, -1}, {2, 5, 1}, {-1, 1, 3}};
    private static final double[] GRADIENT = {0.3, -0.2, 0.1};

    private final RandomSource random = new RandomSource(1);
    private final FilteredModel model = new FilteredModel(N);

    private SymmetricEigen randomFrame() {
        double[][] symmetric = new double[N][];
        Arrays.setAll(symmetric, i -> random.direction(N));
        Matrices.mirrorLower(symmetric);
        return SymmetricEigen.of(symmetric).orElseThrow();
    }

    /** Gives the model rounds of lines through a quadratic, whose slopes and curvatures err by the noise. */
    private void observe(double[] gradient, int rounds) {
        for (int round = 0; round < rounds; round++) {
            double[][] frame = randomFrame().vectors();
            LineFit[] lines = new LineFit[N];
            Arrays.setAll(lines, k -> {
                double slope = Vectors.dot(gradient, frame[k]) + NOISE * random.gaussian();
                double curvature = Vectors.dot(frame[k], Matrices.times(HESSIAN, frame[k])) + NOISE * random.gaussian();
                return new LineFit(slope, NOISE * NOISE, curvature, NOISE * NOISE, curvature / 2, 1);
            });
            assertTrue(model.update(frame, lines, NOISE));
        }
    }

    @Test
    void roundsAverageTheGradientAndLearnTheHessian() {
        observe(GRADIENT, 100);
        assertEquals(NOISE / 10, model.gradientError(), NOISE / 100);
        assertArrayEquals(GRADIENT, model.quadratic().gradient(), 4 * model.gradientError());
        for (int i = 0; i < N; i++) {
            assertArrayEquals(HESSIAN[i], model.quadratic().hessian()[i], 4 * NOISE);
        }
    }

    @Test
    void aSurpriseEndsTheAveraging() {
        observe(GRADIENT, 100);
        double[] moved = {1, 1, -1};
        observe(moved, 1);
        assertArrayEquals(moved, model.quadratic().gradient(), 4 * NOISE);
    }

    @Test
    void aMovePredictsTheGradientAndLowersItsCertainty() {
        observe(GRADIENT, 100);
        double before = model.gradientError();
        double[] step = {0.5, -0.5, 0.2};
        model.moveBy(step);
        assertArrayEquals(
                Vectors.plus(GRADIENT, 1, Matrices.times(HESSIAN, step)),
                model.quadratic().gradient(),
                4 * NOISE);
        assertTrue(model.gradientError() > before);
    }

    @Test
    void aChangeOfCoordinatesKeepsTheFunction() {
        observe(GRADIENT, 20);
        double[] step = random.direction(N);
        SymmetricEigen directions = randomFrame();
        double[] factors = {0.3, 1, 2.5};
        double expected = model.quadratic().change(Matrices.times(directions.compose(factors), step));
        model.stretch(directions, factors);
        assertEquals(expected, model.quadratic().change(step), 1e-12);

        double[] along = directions.vectors()[0];
        expected = model.quadratic().change(Vectors.plus(step, (0.2 - 1) * Vectors.dot(along, step), along));
        model.squeeze(along, 0.2);
        assertEquals(expected, model.quadratic().change(step), 1e-12);
    }

    @Test
    void staysConvexIgnoresFailedLinesAndReportsOverflow() {
        double variance = NOISE * NOISE;
        LineFit failed = new LineFit(Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        LineFit[] lines = {
            new LineFit(1, variance, -4, variance, -2, 1), new LineFit(0, variance, 0, variance, 0, 1), failed
        };
        assertTrue(model.update(Matrices.identity(N), lines, NOISE));
        assertArrayEquals(new double[] {1, 0, 0}, model.quadratic().gradient(), 1e-5);
        assertTrue(Arrays.stream(model.principalAxes().values()).allMatch(curvature -> curvature > NOISE));

        lines[0] = new LineFit(Double.POSITIVE_INFINITY, variance, 1, variance, 1, 1);
        assertFalse(model.update(Matrices.identity(N), lines, NOISE));
    }
}
