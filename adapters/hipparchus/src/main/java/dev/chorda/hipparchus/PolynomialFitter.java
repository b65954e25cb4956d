package dev.chorda.hipparchus;

import org.hipparchus.analysis.polynomials.PolynomialFunction;

/** Fits the coefficients of a polynomial, from the constant term up, in place of Hipparchus's {@code PolynomialCurveFitter}. */
public final class PolynomialFitter extends FamilyFitter<PolynomialFitter> {
    private PolynomialFitter(Family family) {
        super(family, PolynomialFitter::new);
    }

    /** Returns a fitter that starts from the zero polynomial of this degree. */
    public static PolynomialFitter create(int degree) {
        return new PolynomialFitter(
                new Family(new PolynomialFunction.Parametric(), points -> new double[degree + 1], Integer.MAX_VALUE));
    }
}
