package dev.chorda.hipparchus;

import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresProblem;

/** A least-squares optimizer that reads only residuals, never a Jacobian, and takes Chorda's further data. */
public interface ResidualOptimizer extends LeastSquaresOptimizer, ResultProvider {
    /**
     * Solves a problem with any of {@code SimpleBounds}, {@link NoiseLevel} (of each weighted residual), {@link
     * OnBudget}, {@link RunSetup} and {@link ProblemSetup}. They stay for later calls, until others replace them.
     */
    Optimum optimize(LeastSquaresProblem problem, OptimizationData... data);
}
