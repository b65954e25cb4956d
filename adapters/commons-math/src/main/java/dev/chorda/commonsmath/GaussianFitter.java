package dev.chorda.commonsmath;

import org.apache.commons.math3.analysis.function.Gaussian;
import org.apache.commons.math3.fitting.GaussianCurveFitter;

/** Fits the height, the mean and the standard deviation of a Gaussian peak, in place of Commons Math's {@code GaussianCurveFitter}. */
public final class GaussianFitter extends FamilyFitter<GaussianFitter> {
    private GaussianFitter(Family family) {
        super(family, GaussianFitter::new);
    }

    /** Returns a fitter that starts from the stock class's guess. */
    public static GaussianFitter create() {
        return new GaussianFitter(new Family(
                new Gaussian.Parametric(),
                points -> new GaussianCurveFitter.ParameterGuesser(points).guess(),
                Integer.MAX_VALUE));
    }
}
