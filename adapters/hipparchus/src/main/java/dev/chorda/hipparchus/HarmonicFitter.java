package dev.chorda.hipparchus;

import org.hipparchus.analysis.function.HarmonicOscillator;
import org.hipparchus.fitting.HarmonicCurveFitter;

/** Fits a, ω and φ of a·cos(ωt + φ), in place of Hipparchus's {@code HarmonicCurveFitter}. */
public final class HarmonicFitter extends FamilyFitter<HarmonicFitter> {
    private HarmonicFitter(Family family) {
        super(family, HarmonicFitter::new);
    }

    /** Returns a fitter that starts from the stock class's guess. */
    public static HarmonicFitter create() {
        return new HarmonicFitter(new Family(
                new HarmonicOscillator.Parametric(),
                points -> new HarmonicCurveFitter.ParameterGuesser(points).guess(),
                Integer.MAX_VALUE));
    }
}
