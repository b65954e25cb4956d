package dev.chorda.commonsmath;

import java.util.function.Function;
import org.hipparchus.optim.AbstractConvergenceChecker;
import org.hipparchus.optim.ConvergenceChecker;
import org.jspecify.annotations.Nullable;

/** Turns Commons Math's checkers into Hipparchus's. */
final class Checkers {
    private Checkers() {}

    /** A stock checker stays one, since only those can be asked whether it was their limit on iterations that spoke. */
    static <H, C> @Nullable ConvergenceChecker<H> translate(
            org.apache.commons.math3.optim.@Nullable ConvergenceChecker<C> checker, Function<H, C> pair) {
        if (checker == null) {
            return null;
        }
        ConvergenceChecker<H> plain = (iteration, previous, current) ->
                Errors.shielded(() -> checker.converged(iteration, pair.apply(previous), pair.apply(current)));
        if (!checker.getClass().getPackageName().startsWith("org.apache.commons.")) {
            return plain;
        }
        return new AbstractConvergenceChecker<>(0, 0) {
            @Override
            public boolean converged(int iteration, H previous, H current) {
                return plain.converged(iteration, previous, current);
            }
        };
    }
}
