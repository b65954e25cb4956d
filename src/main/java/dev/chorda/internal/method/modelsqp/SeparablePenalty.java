package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.subproblem.Price;
import dev.chorda.internal.surrogate.separable.Layout;
import dev.chorda.internal.surrogate.separable.Observation;
import java.util.stream.Stream;

/**
 * The exact penalty function of a separable descent. Among hundreds of limits each has its own {@link Price}, since the
 * models' errors at all of them would add up to more than any gain at the price of the dearest.
 */
final class SeparablePenalty {
    /** A larger margin would refuse good steps for the small errors at all their limits. */
    private static final double MARGIN = 1.5;

    private final Layout layout;
    private final Price[] prices;

    SeparablePenalty(Layout layout) {
        this.layout = layout;
        prices = Stream.generate(() -> new Price(MARGIN)).limit(layout.count()).toArray(Price[]::new);
    }

    /** Follows a step's multipliers. A limit without one costs at least what a variable's share of the goal does. */
    void follow(SeparableProblem problem, SeparableProblem.Step step) {
        for (int j = layout.goalCount(); j < prices.length; j++) {
            double steepness = problem.steepness[j];
            double least = steepness > 0
                    ? problem.goalSteepness / steepness / layout.axes().size()
                    : 0;
            prices[j].follow(Math.abs(step.weights()[j]), least);
        }
    }

    /** Takes the value of every function. */
    double of(double[] values) {
        double merit = layout.goal(values);
        for (int j = layout.goalCount(); j < values.length; j++) {
            merit += prices[j].value() * layout.violation(j, values[j]);
        }
        return merit;
    }

    /** Returns how much better the second of two evaluations is, or NaN if it has failed. */
    double gain(Observation from, Observation to) {
        return to.failed() ? Double.NaN : of(from.values()) - of(to.values());
    }
}
