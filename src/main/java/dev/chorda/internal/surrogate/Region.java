package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a step may end: a box in the user's units, and a ball in the continuous variables' coordinates. Nobody writes
 * to its arrays.
 *
 * @param ball its radius, in radii
 * @param wall in the coordinates, measured from the centre in radii
 */
public record Region(
        double[] lower,
        double[] upper,
        double ball,
        @Nullable HalfSpace wall) {
    /** Returns the trust region, some times as wide, with every discrete variable held at the centre. */
    public static Region around(Locality locality, double factor) {
        double[] x = locality.centre.x;
        IntFunction<double[]> side = sign -> Vectors.of(x.length, i -> {
            Axis axis = locality.cloud.axis(i);
            return axis.variable().isDiscrete() ? x[i] : axis.moved(x[i], sign * factor * locality.radius);
        });
        // A step to a corner of the box would leave the data too far behind, and one within its ball be too timid.
        return new Region(side.apply(-1), side.apply(1), factor * Math.sqrt(Math.sqrt(x.length)), null);
    }

    public Region with(int variable, double from, double to) {
        Region changed = new Region(lower.clone(), upper.clone(), ball, wall);
        changed.lower[variable] = from;
        changed.upper[variable] = to;
        return changed;
    }

    /** Returns this region with the discrete variables held at their values in a point. */
    public Region holding(Locality locality, double[] x) {
        IntPredicate isHeld = i -> locality.cloud.axis(i).variable().isDiscrete();
        return new Region(
                Vectors.of(x.length, i -> isHeld.test(i) ? x[i] : lower[i]),
                Vectors.of(x.length, i -> isHeld.test(i) ? x[i] : upper[i]),
                ball,
                wall);
    }

    public Region behind(@Nullable HalfSpace other) {
        return new Region(lower, upper, ball, other);
    }
}
