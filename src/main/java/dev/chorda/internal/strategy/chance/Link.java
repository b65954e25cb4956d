package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The scale on which a quantity y is fitted: (η - level) / spread, where η is y itself, or ln(sign · y + shift). Delays,
 * shortages and stresses are far nearer to quadratics in their logarithms, and their noise grows with their size.
 *
 * @param sign 0 for y itself
 */
record Link(int sign, double shift, double level, double spread) {
    /** Values below this share of the mean would rule a fit of logarithms, so they bring a shift of that size. */
    private static final double SMALL = 0.2;

    /** A model may be asked far outside its data, and must not overflow there. */
    private static final double LARGEST_EXPONENT = 30;

    /** Returns the plain scale of some values, and their logarithmic one if all the values have one sign. */
    static List<Link> candidates(double[] near, double[] all, boolean isRandom) {
        Link plain = new Link(0, 0, 0, 1).standardized(near);
        int sign = Arrays.stream(all).allMatch(y -> y >= 0)
                ? 1
                : Arrays.stream(all).allMatch(y -> y <= 0) ? -1 : 0;
        double small = SMALL * Math.abs(plain.level);
        if (sign == 0 || !(plain.spread > 0)) {
            return List.of(plain);
        }
        boolean isShifted = Arrays.stream(all).anyMatch(y -> y == 0)
                || (isRandom && Arrays.stream(near).anyMatch(y -> sign * y < small));
        Link logarithmic = new Link(sign, isShifted ? small : 0, 0, 1).standardized(near);
        return logarithmic.spread > 0 ? List.of(plain, logarithmic) : List.of(plain);
    }

    private Link standardized(double[] values) {
        double[] linked = Vectors.of(values.length, k -> scaled(values[k]));
        return new Link(sign, shift, Odds.mean(linked), Odds.deviation(linked));
    }

    double scaled(double y) {
        return ((sign == 0 ? y : StrictMath.log(sign * y + shift)) - level) / spread;
    }

    double unscaled(double scaled) {
        return sign == 0
                ? level + spread * scaled
                : sign
                        * (StrictMath.exp(level + Vectors.clamp(spread * scaled, -LARGEST_EXPONENT, LARGEST_EXPONENT))
                                - shift);
    }

    /** Returns the derivative of y by the scaled value, at y. */
    double slope(double y) {
        return sign == 0 ? spread : spread * (y + sign * shift);
    }
}
