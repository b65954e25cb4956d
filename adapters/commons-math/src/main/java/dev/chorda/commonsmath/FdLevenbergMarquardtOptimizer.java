package dev.chorda.commonsmath;

import dev.chorda.FdLevenbergMarquardt;

/**
 * {@link dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer}, in place of Commons Math's {@code
 * LevenbergMarquardtOptimizer}.
 */
public class FdLevenbergMarquardtOptimizer extends ResidualOptimizer {
    private final dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer settings;

    /** Takes the recommended defaults. */
    public FdLevenbergMarquardtOptimizer() {
        this(new dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer());
    }

    /** Runs a method with any settings. */
    public FdLevenbergMarquardtOptimizer(FdLevenbergMarquardt solver) {
        this(new dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer(solver));
    }

    /** Takes the stock class's settings, each as its {@code with} method does. */
    public FdLevenbergMarquardtOptimizer(
            double initialStepBoundFactor,
            double costRelativeTolerance,
            double parameterRelativeTolerance,
            double orthoTolerance,
            double rankingThreshold) {
        this(new dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer(
                initialStepBoundFactor,
                costRelativeTolerance,
                parameterRelativeTolerance,
                orthoTolerance,
                rankingThreshold));
    }

    private FdLevenbergMarquardtOptimizer(dev.chorda.hipparchus.FdLevenbergMarquardtOptimizer settings) {
        super(settings);
        this.settings = settings;
    }

    /** Says whether to use the problem's own Jacobian. By default it is used unless the problem is lazy. */
    public FdLevenbergMarquardtOptimizer withProblemJacobian(boolean reads) {
        return new FdLevenbergMarquardtOptimizer(settings.withProblemJacobian(reads));
    }

    /** Ends the fit once a step promises less than this share of the sum of squares. */
    public FdLevenbergMarquardtOptimizer withCostRelativeTolerance(double tolerance) {
        return new FdLevenbergMarquardtOptimizer(settings.withCostRelativeTolerance(tolerance));
    }

    /** Ends the fit once the steps are this short. */
    public FdLevenbergMarquardtOptimizer withParameterRelativeTolerance(double tolerance) {
        return new FdLevenbergMarquardtOptimizer(settings.withParameterRelativeTolerance(tolerance));
    }

    /** Ends the fit once the cosine between the residuals and the span of the Jacobian is this small. */
    public FdLevenbergMarquardtOptimizer withOrthoTolerance(double tolerance) {
        return new FdLevenbergMarquardtOptimizer(settings.withOrthoTolerance(tolerance));
    }

    /** Bounds the first step on the problem's Jacobian. */
    public FdLevenbergMarquardtOptimizer withInitialStepBoundFactor(double factor) {
        return new FdLevenbergMarquardtOptimizer(settings.withInitialStepBoundFactor(factor));
    }

    /** Is accepted, and has no effect. */
    public FdLevenbergMarquardtOptimizer withRankingThreshold(double threshold) {
        return new FdLevenbergMarquardtOptimizer(settings.withRankingThreshold(threshold));
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getCostRelativeTolerance() {
        return settings.getCostRelativeTolerance();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getParameterRelativeTolerance() {
        return settings.getParameterRelativeTolerance();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getOrthoTolerance() {
        return settings.getOrthoTolerance();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getInitialStepBoundFactor() {
        return settings.getInitialStepBoundFactor();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getRankingThreshold() {
        return settings.getRankingThreshold();
    }
}
