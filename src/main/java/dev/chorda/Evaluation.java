package dev.chorda;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One call of the function, in the caller's own variables and signs. It is immutable. */
public final class Evaluation {
    private final Sample sample;
    private final Space space;
    private final Problem problem;

    /** Kept from its first use, since a caller may ask for each of thousands of outputs. */
    private volatile double @Nullable [] inputs;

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

    /** Returns the seed that the function got, or 0 if it takes none. */
    public int seed() {
        return sample.seed();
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
        Directory.Place place = problem.directory.output(name);
        int from = problem.dimension() + place.offset();
        return Arrays.copyOfRange(inputs(), from, from + place.length());
    }

    /** Returns what formulas read: the point, then the named outputs. */
    private double[] inputs() {
        double[] known = inputs;
        if (known == null) {
            known = Vectors.join(point(), namedOutputs());
            inputs = known;
        }
        return known;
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
        Formula limit = problem.directory.limit(name);
        boolean stated = !limit.text().isEmpty();
        double[] values = stated ? limit.values(inputs()) : new double[] {Double.NaN};
        if (failed() || Vectors.isFinite(values)) {
            return values;
        }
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
