package dev.chorda.testproblems.internal.design;

import dev.chorda.AskTell;
import dev.chorda.Problem;
import dev.chorda.testproblems.TestProblem;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * One problem of a race by the clock.
 *
 * @param simulator gives the objective and then the constraints, or nothing after a crash
 * @param isGood judges a point by its true outputs
 */
public record Heat(
        String id, Problem problem, UnaryOperator<double[]> simulator, Predicate<double[]> isGood, long budget) {
    /** The score of a design that is within 0.3% of the best cost. */
    private static final double GOOD_SCORE = 0.8;

    /** Of a gap or a violation: what the comparison calls on target. */
    private static final double TARGET = 1e-6;

    /** Many workers spend more evaluations, so the budget is four times that of a race by their count. */
    public static Heat of(Study study) {
        return new Heat(
                study.design().id(),
                study.problem(),
                study::simulate,
                x -> study.score(x) >= GOOD_SCORE,
                200 * (study.dimension() + 1L));
    }

    /** The constraints count as outputs of the simulation. Without a known minimum, no point is good. */
    public static Heat of(TestProblem test, double budgetFactor) {
        double best = test.optimalValue().orElse(Double.NaN);
        return new Heat(
                test.id(),
                Problem.builder()
                        .start(test.startWithinBounds())
                        .bounds(test.lower(), test.upper())
                        .simulation(AskTell.TOLD, test.constraintLower(), test.constraintUpper())
                        .build(),
                x -> DoubleStream.concat(DoubleStream.of(test.value(x)), DoubleStream.of(test.constraints(x)))
                        .toArray(),
                x -> test.value(x) - best <= TARGET * Math.max(1, Math.abs(best)) && test.violation(x) <= TARGET,
                Math.round(budgetFactor * Math.max(test.dimension(), test.constraintCount())));
    }
}
