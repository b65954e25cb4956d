package dev.chorda.internal.problem;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.formula.Node;

/**
 * A variable that a linear equality determines: constant + Σ weights[j] · x[j], over the user's other variables. Methods
 * do not see it. Nobody writes to its array.
 *
 * @param variable as the user gave it
 */
public record Dependent(Variable variable, double constant, double[] weights) {
    /** Returns the value that the equality asks for, which the variable may be unable to take. */
    double asked(double[] x) {
        return constant + Vectors.dot(weights, x);
    }

    /** Returns the nearest value that it can take. */
    double taken(double[] x) {
        return variable.nearest(Vectors.clamp(asked(x), variable.lower(), variable.upper()));
    }

    /** Returns what it asks for as a formula. */
    Node node() {
        return Node.affine(constant, weights);
    }
}
