package dev.chorda.internal.method.bundle;

import dev.chorda.internal.evaluation.Archive;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Price;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.Site;
import java.util.List;
import java.util.stream.IntStream;

/** The exact penalty function of the bundle method: the objective's excess, plus a price times the shortfall. */
final class PlanePenalty {

    /** Of the value, and of its fall from the start: the gains that do not matter. */
    private static final double TOLERANCE = 1e-9;

    private static final double VANISHING = 1e-13;

    /** In deviations of the noise: the least gain that planes from differences can tell. */
    private static final double RESOLVABLE = 10;

    /** Of the value, or of its fall from the start: what noise may hide at a claimed minimum. */
    private static final double MATERIAL = 1e-4;

    private final Bundle bundle;
    private final List<Chart.Side> sides;
    private final Context context;
    private double[] multipliers;
    private final Price price = new Price(1.5);

    PlanePenalty(Bundle bundle) {
        this.bundle = bundle;
        sides = bundle.chart.sides;
        context = bundle.chart.cloud.context;
        multipliers = new double[sides.size()];
    }

    /**
     * Makes the price follow a step's multipliers, and a step towards the limits a gain. Returns what the step
     * promises.
     */
    double follow(Site centre, PlaneProblem.Step step) {
        double sum = 0;
        if (step.shortfall() == 0) {
            multipliers = step.multipliers();
            sum = Vectors.sum(Vectors.of(
                    sides.size(),
                    s -> s == 0 ? 0 : multipliers[s] * bundle.planes.get(s).slope()));

            publishMultipliers(centre);
        }
        double approach = shortfall(centre) - step.shortfall();
        price.follow(sum, bundle.planes.get(0).slope() / 2, step.change(), approach);
        return price.value() * approach - step.change();
    }

    private void publishMultipliers(Site centre) {
        double[] rows = new double[context.ranking().count()];
        for (int s = 1; s < sides.size(); s++) {
            Chart.Side side = sides.get(s);
            rows[side.row()] -= multipliers[s]
                    * side.slope(side.valueAt(centre))
                    / sides.get(0).slope(centre.sample.value());
        }
        if (rows.length > 0) {
            context.claim(Claim.pricing(rows));
        }
    }

    /** Returns the promise that is not worth a step. */
    double enough(Site centre) {
        double value = centre.sample.value();
        double own = Math.max(TOLERANCE * Math.abs(value), VANISHING * Math.min(1, context.gainAt(centre.sample)));
        return Math.max(
                Math.max(context.settings().negligible(value), own)
                        * sides.get(0).slope(value),
                resolution(centre));
    }

    /** Returns whether the noise hides too much for a claim of a minimum. */
    boolean isCoarse(Site centre) {
        double value = centre.sample.value();
        double matters = MATERIAL * Math.max(Math.abs(value), context.gainAt(centre.sample));
        return bundle.isRough()
                && resolution(centre)
                        > Math.max(matters, context.settings().negligible(value))
                                * sides.get(0).slope(value);
    }

    private double resolution(Site centre) {
        return RESOLVABLE
                * Vectors.norm(Vectors.of(
                        sides.size(),
                        s -> s == 0
                                ? bundle.level(s, centre)
                                : multipliers[s] == 0 ? 0 : multipliers[s] * bundle.level(s, centre)));
    }

    /** Returns the largest violation, as a distance. */
    double shortfall(Site site) {
        return IntStream.range(1, sides.size())
                .mapToDouble(s -> Math.max(0, sides.get(s).excess(sides.get(s).valueAt(site)))
                        / bundle.planes.get(s).slope())
                .max()
                .orElse(0);
    }

    double of(Site site) {
        double merit = sides.get(0).excess(site.sample.value()) + price.value() * shortfall(site);
        return Double.isNaN(merit) ? Double.POSITIVE_INFINITY : merit;
    }

    /** Returns how steep it can be. */
    double slope() {
        return Math.max(price.value(), bundle.planes.get(0).slope());
    }

    /** Returns whether a step back within the limits is likely to give a better answer. */
    boolean isWorthRestoring(Site site) {
        Archive archive = context.archive();
        double expected = of(site) - price.value() * shortfall(site) / 2;
        return context.shortfall(site.sample) > 0
                && (!archive.hasFeasible()
                        || expected < sides.get(0).excess(archive.best().value()));
    }
}
