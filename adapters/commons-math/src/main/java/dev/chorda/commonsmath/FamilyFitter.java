package dev.chorda.commonsmath;

import java.util.Collection;
import java.util.function.Function;
import org.apache.commons.math3.analysis.ParametricUnivariateFunction;
import org.apache.commons.math3.fitting.AbstractCurveFitter;
import org.apache.commons.math3.fitting.WeightedObservedPoint;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresOptimizer;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;

/**
 * Any of Chorda's fitters of one family of curves, which guesses its own start. It is immutable.
 *
 * @param <F> the fitter's own class
 */
public abstract class FamilyFitter<F extends FamilyFitter<F>> extends AbstractCurveFitter {
    /** A curve, the source of its first parameters, and a limit on iterations. */
    record Family(
            ParametricUnivariateFunction curve,
            Function<Collection<WeightedObservedPoint>, double[]> guess,
            int limit) {}

    private final Family family;
    private final Function<Family, F> constructor;

    FamilyFitter(Family family, Function<Family, F> constructor) {
        this.family = family;
        this.constructor = constructor;
    }

    /** Returns this fitter with a first guess of the caller's. */
    public final F withStartPoint(double[] start) {
        double[] copy = start.clone();
        return constructor.apply(new Family(family.curve, points -> copy, family.limit));
    }

    /** Returns this fitter with a limit on iterations, at which it throws. */
    public final F withMaxIterations(int limit) {
        return constructor.apply(new Family(family.curve, family.guess, limit));
    }

    @Override
    protected LeastSquaresOptimizer getOptimizer() {
        return new FdLevenbergMarquardtOptimizer().withProblemJacobian(true);
    }

    @Override
    protected LeastSquaresProblem getProblem(Collection<WeightedObservedPoint> points) {
        return CurveFitter.create(family.curve, family.guess.apply(points))
                .withMaxIterations(family.limit)
                .getProblem(points);
    }
}
