package dev.chorda.optaplanner;

/**
 * A solution's hard constraints as smooth functions. A hard score is zero everywhere inside the constraints, and so
 * hides where they are; these values show it.
 *
 * <pre>{@code
 * SignedConstraints<Tank> limits = tank -> new double[] {tank.stress() / 250 - 1, 1 - tank.volume() / 1000};
 * }</pre>
 *
 * @param <S> the planning solution
 */
@FunctionalInterface
public interface SignedConstraints<S> {
    /** Returns a value for each constraint, always as many, that is at most 0 where it holds. It changes nothing. */
    double[] values(S solution);
}
