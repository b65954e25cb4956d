package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Price;
import dev.chorda.internal.surrogate.Forecast;
import dev.chorda.internal.surrogate.Locality;
import dev.chorda.internal.surrogate.Program;
import dev.chorda.internal.surrogate.Site;

/**
 * The exact penalty function of one descent: the goal, plus a price times the shortfall.
 */
final class Penalty {

    private final Program program;
    private final Price price = new Price(Tuning.PRICE_MARGIN);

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
        price.follow(
                sum,
                here.slope(program.goal()),
                step.goal() - centre.goal(),
                centreIsFeasible ? 0 : centre.shortfall() - step.shortfall());
    }

    double of(Forecast forecast) {
        return forecast.goal() + price.value() * forecast.shortfall();
    }

    /** Returns infinity for a failure. */
    double of(Site site, Locality here) {
        if (site.sample.failed()) {
            return Double.POSITIVE_INFINITY;
        }
        double shortfall = here.shortfall(program, site.limited());
        double merit = program.goal().value(site.inputs())
                + (shortfall > 0
                        ? (price.value() > 0 ? price.value() : Tuning.PRICE_MARGIN * here.slope(program.goal()))
                                * shortfall
                        : 0);
        return Double.isNaN(merit) ? Double.POSITIVE_INFINITY : merit;
    }
}
