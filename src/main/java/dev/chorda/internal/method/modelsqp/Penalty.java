package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.Forecast;
import dev.chorda.internal.surrogate.Locality;
import dev.chorda.internal.surrogate.Program;
import dev.chorda.internal.surrogate.Site;

/**
 * The exact penalty function of one descent: the goal, plus a price times the shortfall. The price follows the
 * multipliers (Powell, 1978), and is raised where a step towards the limits would otherwise look like a loss.
 */
final class Penalty {
    /** The penalty is exact if the price is more than the sum of the multipliers. */
    private static final double MARGIN = 2;

    private final Program program;
    private double price;

    Penalty(Program program) {
        this.program = program;
    }

    /** Takes the step that is about to be tried, and what the models say at the centre. */
    void follow(Locality here, Forecast centre, Forecast step, boolean centreIsFeasible) {
        double[] multipliers = step.multipliers();
        // A step that falls short has the multipliers of the subproblem's own price.
        double sum = step.shortfall() > 0
                ? 0
                : Vectors.sum(Vectors.of(multipliers.length, row -> Math.abs(multipliers[row]) * here.slope(row)));
        double needed = Math.max(MARGIN * sum, here.slope(program.goal()));
        if (!centreIsFeasible && step.shortfall() < centre.shortfall()) {
            needed = Math.max(needed, MARGIN * (step.goal() - centre.goal()) / (centre.shortfall() - step.shortfall()));
        }
        price = Math.max(needed, (price + needed) / 2);
    }

    double of(Forecast forecast) {
        return forecast.goal() + price * forecast.shortfall();
    }

    /** Returns infinity for a failure. */
    double of(Site site, Locality here) {
        if (site.sample.failed()) {
            return Double.POSITIVE_INFINITY;
        }
        double shortfall = here.shortfall(program, site.limited());
        double merit = program.goal().value(site.inputs())
                + (shortfall > 0 ? (price > 0 ? price : MARGIN * here.slope(program.goal())) * shortfall : 0);
        return Double.isNaN(merit) ? Double.POSITIVE_INFINITY : merit;
    }
}
