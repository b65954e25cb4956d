package dev.chorda.commonsmath;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.Termination;
import java.util.List;
import org.apache.commons.math3.fitting.leastsquares.EvaluationRmsChecker;
import org.apache.commons.math3.fitting.leastsquares.GaussNewtonOptimizer.Decomposition;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer.Optimum;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Validators, checkers and Jacobians, as real programs have them. */
class LeastSquaresTest {
    private static final double[][] ROWS = {{1, 0}, {1, 1}, {1, 2}};

    private int jacobians;

    static List<ResidualOptimizer> optimizers() {
        return List.of(
                new FdLevenbergMarquardtOptimizer(),
                new InterpolationGaussNewtonOptimizer(Decomposition.CHOLESKY),
                AutoOptimizer.leastSquares());
    }

    private LeastSquaresBuilder line(boolean isLazy, double... targets) {
        return new LeastSquaresBuilder()
                .model(MatrixUtils.createRealMatrix(ROWS)::operate, p -> {
                    jacobians++;
                    return ROWS;
                })
                .lazyEvaluation(isLazy)
                .target(targets)
                .start(new double[2])
                .maxEvaluations(500)
                .maxIterations(500);
    }

    @ParameterizedTest
    @MethodSource("optimizers")
    void takesNoRoundingForAClamp(ResidualOptimizer optimizer) {
        for (boolean isLazy : new boolean[] {false, true}) {
            Optimum fit = optimizer.optimize(line(isLazy, 300, 100, -100)
                    .parameterValidator(p -> p.map(v -> (v + 1) - 1))
                    .build());
            assertArrayEquals(new double[] {300, -200}, fit.getPoint().toArray(), 1e-5);
        }
    }

    @ParameterizedTest
    @MethodSource("optimizers")
    void aCheckerSeesNoStepThatARadiusCutShort(ResidualOptimizer optimizer) {
        for (boolean isLazy : new boolean[] {false, true}) {
            Optimum fit = optimizer.optimize(line(isLazy, 3000, 1001, -1000)
                    .checker(new EvaluationRmsChecker(1e-3))
                    .build());
            assertArrayEquals(new double[] {3000.333, -2000}, fit.getPoint().toArray(), 0.01);
            assertEquals(Termination.CONVERGED, optimizer.getResult().termination());
        }
    }

    @ParameterizedTest
    @MethodSource("optimizers")
    void readsAJacobianOnlyIfItIsMadeAnyway(ResidualOptimizer optimizer) {
        optimizer.optimize(line(true, 3000, 1001, -1000).build());
        assertEquals(0, jacobians);
        Optimum stock = new LevenbergMarquardtOptimizer()
                .optimize(line(false, 3000, 1001, -1000).build());
        Optimum fit = optimizer.optimize(line(false, 3000, 1001, -1000)
                .maxEvaluations(stock.getEvaluations())
                .build());
        assertArrayEquals(stock.getPoint().toArray(), fit.getPoint().toArray(), 1e-9);
        assertArrayEquals(stock.getSigma(1e-14).toArray(), fit.getSigma(1e-14).toArray(), 1e-12);
    }
}
