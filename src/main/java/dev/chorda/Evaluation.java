package dev.chorda;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Checks;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import java.util.Arrays;
import java.util.stream.Stream;

/** One call of the function, in the caller's own variables and signs. It is immutable. */
public final class Evaluation {
    private final Sample sample;
    private final Space space;
    private final Problem problem;

    Evaluation(Sample sample, Space space, Problem problem) {
        this.sample = sample;
        this.space = space;
        this.problem = problem;
    }

    /** Returns the place of this call in its run, counting from 1; 0 if the run had it from an earlier one. */
    public long number() {
        return Math.max(0, sample.number());
    }

    /** Returns the point at which the function was called. */
    public double[] point() {
        return sample.inUserTerms(space);
    }

    /** Returns the objective's value, or the first objective's; NaN if the evaluation failed. */
    public double value() {
        return problem.outputs.sign() * sample.value();
    }

    /** Returns the value of each objective; NaN if the evaluation failed. */
    public double[] objectives() {
        OutputMap map = problem.outputs;
        return Vectors.of(
                map.objectiveCount(), k -> k == 0 || failed() ? value() : map.sign(k) * sample.responses()[k]);
    }

    /** Returns the residuals, or nothing if the problem has none or the evaluation failed. */
    public double[] residuals() {
        boolean has = problem.outputs.residuals() && !failed();
        return Arrays.copyOf(
                sample.responses(), has ? sample.responses().length - problem.outputs.constraintCount() : 0);
    }

    /**
     * Returns all that the function gave. For a shorthand that is the objectives or residuals, then any constraints.
     */
    public double[] outputs() {
        return sample.outputs().clone();
    }

    /**
     * Returns a named output. Its entries are NaN if the function gave none, or an earlier run did not keep them.
     *
     * @throws IllegalArgumentException if the problem has no output of this name
     */
    public double[] output(String name) {
        int offset = 0;
        for (OutputMap.Output output : problem.outputs.outputs()) {
            if (output.name().equals(name)) {
                return Arrays.copyOfRange(namedOutputs(), offset, offset + output.length());
            }
            offset += output.length();
        }
        throw Checks.invalid("the problem has no output '%s'", name);
    }

    private double[] namedOutputs() {
        int width = problem.outputs.width();
        return sample.outputs().length == width ? sample.outputs() : Vectors.filled(width, Double.NaN);
    }

    /**
     * Returns the entries of the formula that a named limit holds.
     *
     * @throws IllegalArgumentException if the problem has no limit of this name
     */
    public double[] limit(String name) {
        Formula limit = Stream.concat(problem.outputs.limits().stream(), problem.cheapLimits.stream())
                .filter(formula -> formula.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Checks.invalid("the problem has no limit '%s'", name));
        boolean stated = !limit.text().isEmpty();
        double[] values = stated ? limit.values(Vectors.join(point(), namedOutputs())) : new double[] {Double.NaN};
        double[] rows = problem.outputs.constraints(sample.responses());
        for (int row = 0;
                row < rows.length && !Vectors.isFinite(values);
                row++) { // The responses may be all that was kept.
            Formula.Row part = problem.outputs.rows().get(row);
            if (part.formula().name().equals(name) && Double.isNaN(values[part.entry()])) {
                values[part.entry()] = rows[row];
            }
        }
        return values;
    }

    /** Returns the largest violation of any bound or constraint, in its own units. It calls the cheap constraints. */
    public double violation() {
        double[] x = point();
        double worst = 0;
        for (Variable variable : problem.variables) {
            worst = Math.max(
                    worst, CheapConstraints.violation(x[variable.index()], variable.lower(), variable.upper()));
        }
        worst = Math.max(
                worst,
                violation(
                        problem.outputs.constraints(sample.responses()),
                        problem.outputs.lower(),
                        problem.outputs.upper()));
        for (Constraint constraint : problem.constraints) {
            worst = Math.max(
                    worst, violation(constraint.function().apply(x.clone()), constraint.lower(), constraint.upper()));
        }
        for (Formula limit : problem.cheapLimits) {
            for (double value : limit.values(x)) {
                worst = Math.max(worst, CheapConstraints.violation(value, limit.lower(), limit.upper()));
            }
        }
        return worst;
    }

    private static double violation(double[] values, double[] lower, double[] upper) {
        return Vectors.maxNorm(
                Vectors.of(values.length, row -> CheapConstraints.violation(values[row], lower[row], upper[row])));
    }

    /** Returns whether the evaluation failed. */
    public boolean failed() {
        return sample.failed();
    }

    @Override
    public String toString() {
        return "#" + number() + " " + Arrays.toString(point()) + " -> " + (failed() ? "failed" : value());
    }
}
