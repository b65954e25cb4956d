package dev.chorda.internal.evaluation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;

/**
 * A call of the function, in the user's variables. A part as made may lie between the values of a stepped variable, or
 * beside a fixed one. Nobody writes to its array.
 *
 * @param seed 0 if the function takes none
 */
public record Call(double[] x, int seed) {
    /** Returns the nearest point in a space's coordinates. */
    public double[] nearestIn(Space space) {
        return Vectors.of(space.dimension(), i -> {
            Variable variable = space.variable(i);
            return variable.startingAt(x[variable.index()]).coordinate().start();
        });
    }
}
