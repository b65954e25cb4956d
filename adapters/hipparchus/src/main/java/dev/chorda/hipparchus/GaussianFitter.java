package dev.chorda.hipparchus;

import org.hipparchus.analysis.function.Gaussian;
import org.hipparchus.fitting.GaussianCurveFitter;

/** Fits the height, the mean and the standard deviation of a Gaussian peak, in place of Hipparchus's {@code GaussianCurveFitter}. */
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
