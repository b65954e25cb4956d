package dev.chorda.commonsmath;

import org.apache.commons.math3.analysis.function.HarmonicOscillator;
import org.apache.commons.math3.fitting.HarmonicCurveFitter;

/** Fits a, ω and φ of a·cos(ωt + φ), in place of Commons Math's {@code HarmonicCurveFitter}. */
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
