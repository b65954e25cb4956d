package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.Checks;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * CMA-ES with restarts. Each restart doubles the population (Auger and Hansen, 2005), so that it sees the function more
 * coarsely. Within a box it begins halfway from the best point to a place far from the earlier runs; otherwise it
 * widens the first distribution. They go on until they have found the best minimum again.
 */
public final class Cma implements Stage<Context> {
    /** Three standard deviations make a large but plausible move. */
    private static final double FIRST_STEP = 0.3;

    /** Of a range: three standard deviations from its middle nearly reach both ends. */
    private static final double STEP_IN_BOX = 0.15;

    /** Runs that end this close together, relative to the size of the coordinates, found the same minimum. */
    private static final double SAME_PLACE = 1e-4;

    /** Distinct minima often tie, so an equal value elsewhere confirms the best only after this many times. */
    private static final int TIES_TO_CONFIRM = 3;

    /** Without a box, restarts widen up to this factor. Much further out, functions tend to overflow. */
    private static final double MAX_WIDENING = 8;

    /** No budget reaches a larger population, and its doubling would overflow. */
    private static final int MAX_POPULATION = 1 << 20;

    /** Two runs reach one minimum to within this share of its value, or of the values' first spread. */
    private static final double SAME_VALUE = 1e-9;

    private final CmaSettings settings;

    public Cma(CmaSettings settings) {
        this.settings = settings;
    }

    @Override
    public void check(String name, Context context) {
        Stage.requireOneObjective(name, context);

        int n = context.dimension();
        double[] steps = settings.steps();
        int variables = context.space().variables().size();
        Checks.require(
                steps == null || steps.length == variables,
                "the start has %d variables but there are %d first steps; give one for each variable",
                variables,
                steps == null ? 0 : steps.length);
        for (int i = 0; steps != null && i < n; i++) {
            int index = context.space().variable(i).index();
            Checks.require(
                    steps[index] > 0,
                    "the first step of variable %d is 0; give it a positive one, or fix it by equal bounds",
                    index);
        }
        double samples = 2.0 * settings.population(Math.max(1, n)) * n;
        boolean diagonal = settings.staysDiagonal(n);
        Checks.fitsInMemory(
                name,
                diagonal ? 1 : n,
                samples + (diagonal ? 0 : 2.0 * n * n),
                "its diagonal form, a smaller population or fd-lbfgs");
    }

    @Override
    public String name() {
        return "cma-es";
    }

    /**
     * The first distribution has the start's axes as its standard deviations, if it has any. It spans the box only at
     * the beginning of a study, and not where it goes on from an evaluated point.
     */
    @Override
    public Outcome run(Context context, Handover from) {
        SearchBox region = new SearchBox(context.space());
        boolean spansBox = from.centre().failed() && settings.steps() == null && region.hasBox();
        double[] start = context.constraints().admits(from.centre().point())
                ? from.start(context).point()
                : from.centre().point();
        Evolution leader = begin(context, start, firstSteps(context.space(), region, spansBox, 0), 0, from.noise());
        double[][] axes = from.axes();
        if (axes != null && !settings.staysDiagonal(start.length)) {
            leader.shape(axes);
        }

        finish(leader);

        List<double[]> visited = new ArrayList<>(List.of(start, leader.best().point()));
        int ties = 0;
        // Under noise no restart could confirm anything, and refinement has had its share of evaluations.
        for (int restart = 1;
                restart <= settings.restarts()
                        && ties < TIES_TO_CONFIRM
                        && !from.noise().isPresent();
                restart++) {
            if (!context.isSettled()) {
                context.claim(leader.outcome(from.at(context.leader())).asClaim());
            }
            double[] away = spansBox ? region.drawAwayFrom(visited, context.random()) : start;
            double[] best = leader.best().point();
            double[] mean =
                    Vectors.of(start.length, i -> spansBox && region.isClosed(i) ? (best[i] + away[i]) / 2 : start[i]);
            double[] steps = firstSteps(context.space(), region, spansBox, restart);
            if (settings.steps() == null) { // The way to the best point shows a size that the start may have hidden.
                Arrays.setAll(steps, i -> Math.max(steps[i], FIRST_STEP * Math.abs(best[i] - mean[i])));
            }
            Evolution next = begin(context, mean, steps, restart, from.noise());
            double leaderShortfall = context.shortfall(leader.best());
            next.competeWith(leaderShortfall == 0 ? leader.best().value() : Double.NaN);
            finish(next);
            visited.addAll(List.of(mean, next.best().point()));
            double shortfall = context.shortfall(next.best());
            double loss = next.best().value() - leader.best().value();
            boolean tied = shortfall == leaderShortfall && Math.abs(loss) <= sameValueTolerance(leader);
            if (isSamePlace(context.space(), leader.best().point(), next.best().point())) {
                // A restart from the same start that sees more coarsely says more than one from a random place.
                ties += spansBox ? TIES_TO_CONFIRM - 1 : TIES_TO_CONFIRM;
            } else if (tied) {
                ties++;
            } else if (Ranking.isAhead(shortfall, loss, leaderShortfall, 0)) {
                ties = 0;
            } else if (from.noise().isPresent()) {
                context.claim(Claim.LOWEST); // It ended in a worse basin.
            }
            leader = !tied && Ranking.isAhead(shortfall, loss, leaderShortfall, 0) ? next : leader;
        }
        return leader.outcome(from.at(context.leader()));
    }

    private Evolution begin(Context context, double[] mean, double[] steps, int restart, NoiseTracker noise) {
        int population = (int) Math.min(
                MAX_POPULATION,
                Math.max(settings.population(mean.length), context.evaluator().workers()) * Math.scalb(1.0, restart));
        return new Evolution(context, settings, mean, steps, population, settings.isPublished() ? null : noise);
    }

    private static void finish(Evolution evolution) {
        while (!evolution.hasEnded()) {
            evolution.advance();
        }
    }

    private double[] firstSteps(Space space, SearchBox region, boolean spansBox, int restart) {
        double[] given = settings.steps();
        double[] steps = new double[space.dimension()];
        double[] units = space.balancedUnits();
        double widening = Math.min(MAX_WIDENING, 1 << restart);
        for (int i = 0; i < steps.length; i++) {
            if (given != null) {
                steps[i] = widening * given[space.variable(i).index()] / space.scales()[i];
            } else if (settings.isPublished()) {
                steps[i] = widening / space.scales()[i];
            } else if (space.isDiscrete(i)) {
                steps[i] = Math.max(
                        1,
                        region.isClosed(i)
                                ? STEP_IN_BOX * region.width(i)
                                : widening * FIRST_STEP * Math.abs(space.start()[i]));
            } else if (spansBox && region.isClosed(i) && (restart > 0 || !space.hasGivenScale(i))) {
                steps[i] = STEP_IN_BOX * region.width(i);
            } else {
                steps[i] = widening * Math.min(FIRST_STEP * units[i], (space.upper()[i] - space.lower()[i]) / 4);
            }
        }
        return steps;
    }

    private static double sameValueTolerance(Evolution leader) {
        double size = Math.abs(leader.best().value());
        double spread = leader.firstSpread();
        return 8 * Math.ulp(size) + SAME_VALUE * (Math.min(size, spread) + SAME_VALUE * spread);
    }

    private static boolean isSamePlace(Space space, double[] x, double[] y) {
        double[] apart = new double[x.length];
        Arrays.setAll(
                apart,
                i -> space.isDiscrete(i)
                        ? Math.rint(x[i]) - Math.rint(y[i])
                        : (x[i] - y[i]) / Math.max(1, Math.abs(x[i])));
        return Vectors.maxNorm(apart) <= SAME_PLACE;
    }
}
