package dev.chorda.internal.method.gaussnewton;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.surrogate.interpolation.HessianNorm;
import dev.chorda.internal.surrogate.interpolation.SampleSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The model's derivatives at the origin, against ones worked out by hand. */
class ResidualModelTest {
    private static final double[][] POINTS = {{0, 0}, {0.1, 0}, {0, 0.1}, {-0.1, 0}, {0, -0.1}, {0.1, 0.1}};

    private static Sample sample(UnaryOperator<double[]> residuals, double[] x) {
        double[] r = residuals.apply(x);
        return new Sample(1, x, Vectors.dot(r, r), r);
    }

    private static ResidualModel fitted(UnaryOperator<double[]> residuals, int count) {
        List<Sample> samples =
                Arrays.stream(POINTS, 0, count).map(x -> sample(residuals, x)).toList();
        ResidualModel model = new ResidualModel(new SampleSet(2, 6, HessianNorm.FROBENIUS));
        assertTrue(model.restart(samples.get(0), samples, Metric.diagonal(new double[] {1, 1})));
        return model;
    }

    private static double[] hessian(ResidualModel model) {
        double[][] columns = new double[2][2];
        model.hessianTimes(new double[] {1, 0}, columns[0]);
        model.hessianTimes(new double[] {0, 1}, columns[1]);
        return Vectors.join(columns[0], columns[1]);
    }

    @Test
    void linearResidualsAreExactFromASimplex() {
        ResidualModel model = fitted(x -> new double[] {1 + x[0] + 2 * x[1], -2 + 3 * x[0], x[1]}, 3);
        assertArrayEquals(new double[] {-10, 4}, model.gradient(), 1e-10);
        assertArrayEquals(new double[] {20, 4, 4, 10}, hessian(model), 1e-10);
    }

    @Test
    void theResidualsCurvatureJoinsOnceItHasPredictedBetter() {
        UnaryOperator<double[]> residuals = x -> new double[] {5 + x[0] * x[1], 1 + x[0], x[1]};
        ResidualModel model = fitted(residuals, 6);
        assertArrayEquals(new double[] {2, 0}, model.gradient(), 1e-9);
        assertArrayEquals(new double[] {2, 0, 0, 2}, hessian(model), 1e-9);
        double[] step = {0.12, 0.07};
        model.include(5, sample(residuals, step), model.set().probe(step), false);
        assertArrayEquals(new double[] {2, 10, 10, 2}, hessian(model), 1e-7);
    }
}
