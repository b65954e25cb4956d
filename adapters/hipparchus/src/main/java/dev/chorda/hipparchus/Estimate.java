package dev.chorda.hipparchus;

import java.util.function.Supplier;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.AbstractEvaluation;
import org.jspecify.annotations.Nullable;

/** Residuals at a point, with a Jacobian that is made only if somebody reads it. */
final class Estimate extends AbstractEvaluation {
    private final double[] point;
    private final double[] residuals;
    private final Supplier<double[][]> residualJacobian;
    private @Nullable RealMatrix jacobian;

    Estimate(double[] point, double[] residuals, Supplier<double[][]> residualJacobian) {
        super(residuals.length);
        this.point = point;
        this.residuals = residuals;
        this.residualJacobian = residualJacobian;
    }

    @Override
    public RealVector getPoint() {
        return new ArrayRealVector(point);
    }

    @Override
    public RealVector getResiduals() {
        return new ArrayRealVector(residuals);
    }

    /** Hipparchus's Jacobian is that of the model, and a residual is the target minus the model. */
    @Override
    public synchronized RealMatrix getJacobian() {
        if (jacobian == null) {
            jacobian = new Array2DRowRealMatrix(residualJacobian.get(), false).scalarMultiply(-1);
        }
        return jacobian.copy();
    }
}
