package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.hipparchus.analysis.MultivariateMatrixFunction;
import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer.Optimum;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.junit.jupiter.api.Test;

class FdLevenbergMarquardtOptimizerTest extends LeastSquaresContractSuite {
    @Override
    ResidualOptimizer create() {
        return new FdLevenbergMarquardtOptimizer();
    }

    @Test
    void fitsAPlainFunction() {
        MultivariateVectorFunction model = LeastSquaresContractSuite::decay;
        double[] measurements = MEASURED;
        double[] weights = WEIGHTS;
        // sample: fit-problem
        FitProblem problem = FitProblem.builder(model, measurements, new double[] {1, 1, 0})
                .weights(weights)
                .bounds(new double[] {0, 0, -10}, new double[] {100, 10, 10})
                .build();
        Optimum fit = new FdLevenbergMarquardtOptimizer().optimize(problem);
        RealVector standardErrors = fit.getSigma(1e-14);
        // end sample
        assertArrayEquals(exactFit().getSigma(1e-14).toArray(), standardErrors.toArray(), 1e-6);
        assertTrue(fit.getEvaluations() < 50, "evaluations: " + fit.getEvaluations());
        assertSigmasWithin(1e-4, new LevenbergMarquardtOptimizer().optimize(problem));
    }

    private static LeastSquaresProblem withJacobian(MultivariateMatrixFunction jacobian, boolean lazy) {
        return stock(p -> p)
                .model(LeastSquaresContractSuite::decay, jacobian)
                .lazyEvaluation(lazy)
                .build();
    }

    @Test
    void readsALazyJacobianOnlyWhenAsked() {
        int[] reads = {0};
        LeastSquaresProblem problem = withJacobian(
                p -> {
                    reads[0]++;
                    return decayJacobian(p);
                },
                true);
        int byDifferences = create().optimize(problem).getEvaluations();
        assertEquals(0, reads[0]);
        Optimum fit =
                new FdLevenbergMarquardtOptimizer().withProblemJacobian(true).optimize(problem);
        assertSigmasWithin(1e-4, fit);
        assertTrue(2 * fit.getEvaluations() < byDifferences, fit.getEvaluations() + " and " + byDifferences);
    }

    @Test
    void theStockSettingsEndTheFitSoonerAndKeepTheData() {
        LeastSquaresProblem problem = stock(LeastSquaresContractSuite::decay).build();
        FdLevenbergMarquardtOptimizer plain = new FdLevenbergMarquardtOptimizer();
        int full = plain.optimize(problem).getEvaluations();
        for (FdLevenbergMarquardtOptimizer loose : List.of(
                plain.withCostRelativeTolerance(0.01),
                plain.withOrthoTolerance(0.1),
                plain.withParameterRelativeTolerance(0.01),
                new FdLevenbergMarquardtOptimizer(100, 0.01, 1e-10, 1e-10, 0))) {
            Optimum fit = loose.optimize(problem);
            assertTrue(fit.getEvaluations() < full, fit.getEvaluations() + " and " + full);
            assertEquals(exactFit().getCost(), fit.getCost(), 0.01 * fit.getCost());
        }
        assertEquals(1e-10, plain.getCostRelativeTolerance());
        plain.optimize(problem, new SimpleBounds(new double[3], new double[] {4, 1, 2}));
        Optimum bounded =
                plain.withInitialStepBoundFactor(1).withRankingThreshold(0).optimize(problem);
        assertEquals(4, bounded.getPoint().getEntry(0));
    }
}
