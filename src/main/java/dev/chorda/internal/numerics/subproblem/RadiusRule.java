package dev.chorda.internal.numerics.subproblem;

/**
 * How a trust region follows the ratio of a step's actual gain to its promise (Conn, Gould and Toint, 2000, 6.1). Every
 * method has this one rule, with its own numbers.
 *
 * @param ruinous a ratio up to this, or a failure, calls for a retreat
 * @param poor a lower ratio casts doubt on the model, and the region shrinks
 * @param good a higher ratio lets it grow
 * @param shrinkage the factor on the length of a poor step
 * @param retreat the same for a ruinous step
 * @param expansion the factor on the length of a good step
 * @param boldExpansion the same for a step that kept its promise to within the precision
 * @param kept the least share of the radius that is left after a step that was not poor
 */
public record RadiusRule(
        double ruinous,
        double poor,
        double good,
        double shrinkage,
        double retreat,
        double expansion,
        double boldExpansion,
        double precision,
        double kept) {
    public RadiusRule {
        assert ruinous < poor
                && poor < good
                && retreat <= shrinkage
                && shrinkage < 1
                && 1 < expansion
                && expansion <= boldExpansion;
    }

    /** Returns the radius after a step of this length. A ratio of NaN is that of a failure. */
    public double next(double radius, double length, double ratio) {
        if (ratio >= good) {
            return Math.max(kept * radius, (Math.abs(ratio - 1) < precision ? boldExpansion : expansion) * length);
        }
        return ratio >= poor
                ? Math.max(kept * radius, length)
                : (ratio > ruinous ? shrinkage : retreat) * Math.min(radius, length);
    }
}
