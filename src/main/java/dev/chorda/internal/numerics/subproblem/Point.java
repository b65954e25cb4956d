package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Limits;
import dev.chorda.spi.Nlp;
import java.util.Arrays;

/** A point with its values, and by how much each constraint is violated there. Nobody writes to its arrays. */
record Point(double[] x, double[] values, double[] violations) {

    static Point evaluate(Nlp problem, double[] x) {
        double[] values = problem.values(x);
        return new Point(x, values, violations(problem, values));
    }

    static double[] violations(Nlp problem, double[] values) {
        double[] lower = problem.constraintLower();
        double[] upper = problem.constraintUpper();
        double[] violations = new double[lower.length];
        Arrays.setAll(violations, i -> CheapConstraints.violation(values[i + 1], lower[i], upper[i]));
        return violations;
    }

    boolean failed() {
        return !Vectors.isFinite(values);
    }

    double objective() {
        return values[0];
    }

    boolean isFeasible(Nlp problem) {
        double[] noise = problem.noise();
        for (int i = 0; i < violations.length; i++) {
            if (!(violations[i] <= problem.feasibilityTolerance() + Limits.CLEAR * noise[i + 1])) {
                return false;
            }
        }
        return !failed();
    }
}
