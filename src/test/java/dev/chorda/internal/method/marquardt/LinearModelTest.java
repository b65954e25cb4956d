package dev.chorda.internal.method.marquardt;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Each step against the optimality conditions that define it. */
class LinearModelTest {
    private static final int N = 4;
    private static final double[] NO_LOWER = Vectors.filled(N, Double.NEGATIVE_INFINITY);
    private static final double[] NO_UPPER = Vectors.filled(N, Double.POSITIVE_INFINITY);

    private final Random random = new Random(5);
    private final double[] scales = {1e-6, 1, 30, 1e5};
    private final double[] residuals = Vectors.of(9, j -> random.nextGaussian());
    private final double[][] columns = Arrays.stream(scales)
            .mapToObj(scale -> Vectors.of(9, j -> scale * random.nextGaussian()))
            .toArray(double[][]::new);
    private final LinearModel model = new LinearModel(columns, scales);

    /** Returns D⁻¹Jᵀ(r + Jd). */
    private double[] scaledGradient(double[] step) {
        double[] gradient = Matrices.times(columns, Vectors.plus(residuals, 1, model.change(step)));
        return Vectors.of(N, i -> gradient[i] / scales[i]);
    }

    @Test
    void theFreeStepSolvesTheNormalEquationsInAnyUnits() {
        double[] step = model.step(residuals, Double.POSITIVE_INFINITY, NO_LOWER, NO_UPPER);
        assertArrayEquals(new double[N], scaledGradient(step), 1e-12);
        double[] left = Vectors.plus(residuals, 1, model.change(step));
        assertEquals(
                Vectors.dot(residuals, residuals) - Vectors.dot(left, left), model.decrease(residuals, step), 1e-12);
    }

    @Test
    void aDampedStepEndsAtTheRadiusAndOpposesTheGradientThere() {
        double radius = model.length(model.step(residuals, Double.POSITIVE_INFINITY, NO_LOWER, NO_UPPER)) / 5;
        double[] step = model.step(residuals, radius, NO_LOWER, NO_UPPER);
        assertEquals(radius, model.length(step), 0.1 * radius);
        double[] gradient = scaledGradient(step);
        double damping = Vectors.norm(gradient) / model.length(step);
        assertArrayEquals(gradient, Vectors.of(N, i -> -damping * scales[i] * step[i]), 1e-12);
    }

    @Test
    void aBoundHoldsItsVariableAndLeavesTheOthersOptimal() {
        double free = model.step(residuals, Double.POSITIVE_INFINITY, NO_LOWER, NO_UPPER)[2];
        double[] lower = NO_LOWER.clone();
        double[] upper = NO_UPPER.clone();
        (free > 0 ? upper : lower)[2] = free / 3;
        double[] step = model.step(residuals, Double.POSITIVE_INFINITY, lower, upper);
        assertEquals(free / 3, step[2]);
        double[] gradient = scaledGradient(step);
        assertTrue(gradient[2] * free < 0);
        assertArrayEquals(new double[] {0, 0, gradient[2], 0}, gradient, 1e-12);
    }

    @Test
    void broydensUpdateExplainsItsStepAndLeavesOtherDirections() {
        double[] step = {1e6, 1, 0, 0};
        double[] across = {1e6, -1, 2, 0};
        LinearModel updated = model.updated(step, residuals);
        assertArrayEquals(residuals, updated.change(step), 1e-12);
        assertArrayEquals(model.change(across), updated.change(across), 1e-12);
    }

    @Test
    void aSecondOrderTermCountsUnlessItLeavesNoMinimum() {
        double[][] term = new double[N][N];
        term[1][1] = 7;
        double[] step = new LinearModel(columns, scales, term, false)
                .step(residuals, Double.POSITIVE_INFINITY, NO_LOWER, NO_UPPER);
        assertArrayEquals(new double[] {0, -7 * step[1], 0, 0}, scaledGradient(step), 1e-12);
        term[1][1] = -1e3;
        assertTrue(new LinearModel(columns, scales, term, false).isLinear());
    }

    /** For the residuals x and 10 + x², the term is 2(10 + x²). */
    @Test
    void theSecondOrderTermIsLearnedFromTheJacobians() {
        SecondOrderTerm learner = new SecondOrderTerm(1);
        double[][] term = null;
        for (double x : new double[] {0.3, 0.2, 0.1}) {
            double[] r = {x, 10 + x * x};
            term = learner.after(
                    new Sample(1, new double[] {x}, Vectors.dot(r, r), r), new double[][] {{1, 2 * x}}, true);
        }
        assertNotNull(term);
        assertEquals(20.02, term[0][0], 1e-10);
    }
}
