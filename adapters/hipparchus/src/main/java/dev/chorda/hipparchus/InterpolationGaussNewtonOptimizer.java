package dev.chorda.hipparchus;

import dev.chorda.FdLevenbergMarquardt;
import dev.chorda.GaussNewton;
import java.util.Objects;
import org.hipparchus.linear.MatrixDecomposer;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.nonlinear.vector.leastsquares.GaussNewtonOptimizer;
import org.jspecify.annotations.Nullable;

/**
 * {@link GaussNewton} in place of Hipparchus's {@code GaussNewtonOptimizer}, or of its {@code
 * LevenbergMarquardtOptimizer} for a model that is expensive or noisy. The problem's Jacobian may be null, and so may
 * its checker. The optimum then estimates a Jacobian when {@code getJacobian}, {@code getCovariances} or {@code
 * getSigma} first needs it.
 *
 * <pre>{@code
 * Optimum fit = new InterpolationGaussNewtonOptimizer().optimize(FitProblem.builder(model, targets, start).build());
 * }</pre>
 *
 * <p>If the problem makes a Jacobian with every value, it takes whole Gauss-Newton steps on that, and damps only those
 * that fail. As in the stock class, each {@code with} method returns a new optimizer.
 */
public class InterpolationGaussNewtonOptimizer extends ResidualOptimizer {
    private final GaussNewton solver;

    /** Holds the stock settings, and never runs. */
    private final GaussNewtonOptimizer stock;

    /** Null to read only a Jacobian that is made anyway. */
    private final @Nullable Boolean readsJacobian;

    /** Takes the recommended defaults. */
    public InterpolationGaussNewtonOptimizer() {
        this(GaussNewton.builder().build());
    }

    /** Runs a method with any settings, and with data for callers that cannot pass any, such as a curve fitter. */
    public InterpolationGaussNewtonOptimizer(GaussNewton solver, OptimizationData... data) {
        super(Objects.requireNonNull(solver, "the solver is null"), data);
        this.solver = solver;
        stock = new GaussNewtonOptimizer();
        readsJacobian = null;
    }

    /** Takes the stock class's settings, which have no effect: each step's factorization suits its condition. */
    public InterpolationGaussNewtonOptimizer(MatrixDecomposer decomposer, boolean formNormalEquations) {
        this(new InterpolationGaussNewtonOptimizer(), new GaussNewtonOptimizer(decomposer, formNormalEquations), null);
    }

    private InterpolationGaussNewtonOptimizer(
            InterpolationGaussNewtonOptimizer other, GaussNewtonOptimizer stock, @Nullable Boolean readsJacobian) {
        super(other.solver, other);
        solver = other.solver;
        this.stock = stock;
        this.readsJacobian = readsJacobian;
    }

    /**
     * Says whether to use the problem's own Jacobian. By default it is used unless the problem is lazy, since any other
     * makes it with every value. Interpolation takes over if it is missing or wrong.
     */
    public InterpolationGaussNewtonOptimizer withProblemJacobian(boolean reads) {
        return new InterpolationGaussNewtonOptimizer(this, stock, reads);
    }

    /** Has no effect. */
    public InterpolationGaussNewtonOptimizer withDecomposer(MatrixDecomposer decomposer) {
        return new InterpolationGaussNewtonOptimizer(this, stock.withDecomposer(decomposer), readsJacobian);
    }

    /** Has no effect. */
    public InterpolationGaussNewtonOptimizer withFormNormalEquations(boolean forms) {
        return new InterpolationGaussNewtonOptimizer(this, stock.withFormNormalEquations(forms), readsJacobian);
    }

    /** Returns the setting, which by default is the stock class's. */
    public MatrixDecomposer getDecomposer() {
        return stock.getDecomposer();
    }

    /** Returns the setting, which by default is the stock class's. */
    public boolean isFormNormalEquations() {
        return stock.isFormNormalEquations();
    }

    @Override
    Optimum run(Fitting fitting) {
        FdLevenbergMarquardt.Builder onJacobian = FdLevenbergMarquardt.builder()
                .firstStep(Double.POSITIVE_INFINITY)
                .otherwise(solver);
        return fitting.countingTheStart().run(solver, onJacobian, readsJacobian, 0);
    }
}
