package dev.chorda.hipparchus;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.hipparchus.analysis.MultivariateVectorFunction;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer.Optimum;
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
}
