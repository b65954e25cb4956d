package dev.chorda.hipparchus;

class InterpolationGaussNewtonOptimizerTest extends LeastSquaresContractSuite {
    @Override
    ResidualOptimizer create() {
        return new InterpolationGaussNewtonOptimizer();
    }
}
