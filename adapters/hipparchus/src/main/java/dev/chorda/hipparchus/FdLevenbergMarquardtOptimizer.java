package dev.chorda.hipparchus;

import dev.chorda.FdLevenbergMarquardt;
import java.util.Objects;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg-Marquardt on finite differences, in place of Hipparchus's {@code LevenbergMarquardtOptimizer}. The problem's
 * Jacobian may be null, and the optimum still has one for {@code getCovariances} and {@code getSigma}. The problem's limit
 * on evaluations counts every call to the model, differences included.
 *
 * <pre>{@code
 * Optimum fit = new FdLevenbergMarquardtOptimizer().optimize(FitProblem.builder(model, targets, start).build());
 * }</pre>
 *
 * <p>If the problem makes a Jacobian with every value, that is checked and then used; see {@link #withProblemJacobian}. As
 * in the stock class, each {@code with} method returns a new optimizer.
 */
public class FdLevenbergMarquardtOptimizer extends ResidualOptimizer {
    private static final LevenbergMarquardtOptimizer STOCK_DEFAULTS = new LevenbergMarquardtOptimizer();

    private final FdLevenbergMarquardt solver;

    /** Holds the stock settings, and never runs. */
    private final LevenbergMarquardtOptimizer stock;

    /** Null to read only a Jacobian that is made anyway. */
    private final @Nullable Boolean readsJacobian;

    /** Takes the recommended defaults. */
    public FdLevenbergMarquardtOptimizer() {
        this(FdLevenbergMarquardt.builder().build());
    }

    /** Runs a method with any settings, and with data for callers that cannot pass any, such as a curve fitter. */
    public FdLevenbergMarquardtOptimizer(FdLevenbergMarquardt solver, OptimizationData... data) {
        super(Objects.requireNonNull(solver, "the solver is null"), data);
        this.solver = solver;
        stock = STOCK_DEFAULTS;
        readsJacobian = null;
    }

    /** Takes the stock class's settings, each as its {@code with} method does. */
    public FdLevenbergMarquardtOptimizer(
            double initialStepBoundFactor,
            double costRelativeTolerance,
            double parameterRelativeTolerance,
            double orthoTolerance,
            double rankingThreshold) {
        this(
                new FdLevenbergMarquardtOptimizer(),
                new LevenbergMarquardtOptimizer(
                        initialStepBoundFactor,
                        costRelativeTolerance,
                        parameterRelativeTolerance,
                        orthoTolerance,
                        rankingThreshold),
                null);
    }

    private FdLevenbergMarquardtOptimizer(
            FdLevenbergMarquardtOptimizer other, LevenbergMarquardtOptimizer stock, @Nullable Boolean readsJacobian) {
        super(other.solver, other);
        solver = other.solver;
        this.stock = stock;
        this.readsJacobian = readsJacobian;
    }

    private FdLevenbergMarquardtOptimizer with(LevenbergMarquardtOptimizer settings) {
        return new FdLevenbergMarquardtOptimizer(this, settings, readsJacobian);
    }

    /**
     * Says whether to use the problem's own Jacobian. By default it is used unless the problem is lazy, since any other
     * makes it with every value. Differences take over if it is missing or wrong.
     */
    public FdLevenbergMarquardtOptimizer withProblemJacobian(boolean reads) {
        return new FdLevenbergMarquardtOptimizer(this, stock, reads);
    }

    /** Ends the fit once a step promises less than this share of the sum of squares. */
    public FdLevenbergMarquardtOptimizer withCostRelativeTolerance(double tolerance) {
        return with(stock.withCostRelativeTolerance(tolerance));
    }

    /** Ends the fit once the steps are this short, as {@link FdLevenbergMarquardt.Builder#stepTolerance} does. */
    public FdLevenbergMarquardtOptimizer withParameterRelativeTolerance(double tolerance) {
        return with(stock.withParameterRelativeTolerance(tolerance));
    }

    /** Ends the fit once the cosine between the residuals and the span of the Jacobian is this small. */
    public FdLevenbergMarquardtOptimizer withOrthoTolerance(double tolerance) {
        return with(stock.withOrthoTolerance(tolerance));
    }

    /** Bounds the first step on the problem's Jacobian. On differences it is at most half of the parameters' size. */
    public FdLevenbergMarquardtOptimizer withInitialStepBoundFactor(double factor) {
        return with(stock.withInitialStepBoundFactor(factor));
    }

    /** Has no effect: damping needs no decision on the Jacobian's rank. */
    public FdLevenbergMarquardtOptimizer withRankingThreshold(double threshold) {
        return with(stock.withRankingThreshold(threshold));
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getCostRelativeTolerance() {
        return stock.getCostRelativeTolerance();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getParameterRelativeTolerance() {
        return stock.getParameterRelativeTolerance();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getOrthoTolerance() {
        return stock.getOrthoTolerance();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getInitialStepBoundFactor() {
        return stock.getInitialStepBoundFactor();
    }

    /** Returns the setting, which by default is the stock class's. */
    public double getRankingThreshold() {
        return stock.getRankingThreshold();
    }

    /** A tolerance that is no looser than the stock default leaves the method's own tests in place. */
    @Override
    Optimum run(Fitting fitting) {
        FdLevenbergMarquardt.Builder settings = solver.toBuilder();
        if (getParameterRelativeTolerance() > STOCK_DEFAULTS.getParameterRelativeTolerance()) {
            settings.stepTolerance(getParameterRelativeTolerance());
        }
        if (getInitialStepBoundFactor() != STOCK_DEFAULTS.getInitialStepBoundFactor()) {
            Errors.checked(() -> settings.firstStep(getInitialStepBoundFactor()));
        }
        double tolerance = Math.max(getCostRelativeTolerance(), getOrthoTolerance() * getOrthoTolerance());
        return fitting.run(
                settings.build(),
                settings,
                solver.hasJacobian() ? Boolean.FALSE : readsJacobian,
                tolerance > STOCK_DEFAULTS.getCostRelativeTolerance() ? tolerance : 0);
    }
}
