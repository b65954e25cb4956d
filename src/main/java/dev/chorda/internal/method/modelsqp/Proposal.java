package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.evaluation.Archive;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.Coverage;
import dev.chorda.internal.surrogate.Forecast;
import dev.chorda.internal.surrogate.LatticeSteps;
import dev.chorda.internal.surrogate.Locality;
import dev.chorda.internal.surrogate.ModelProblem;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Program;
import dev.chorda.internal.surrogate.Region;
import dev.chorda.internal.surrogate.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The step that the models at one centre and radius propose, with what it promises and how far that can be trusted. */
public final class Proposal {

    /** Where the usual price of a shortfall does not lessen it, it is raised by this factor. */
    private static final double URGENCY = 300;

    /** Of the shortfall, and at most of the radius: how far inside the limits a step from outside aims. */
    private static final double INSET = 0.05;

    private static final double LARGEST_INSET = 0.003;

    /** Of the radius: the most by which a step aims inside for its errors. And of its worth: the most that this may cost. */
    private static final double LARGEST_MARGIN = 0.3;

    private static final double AFFORDABLE = 0.3;

    /** The radii of the other steps of a round, as multiples of its own. */
    private static final double[] OTHER_RADII = {0.4, 2, 0.15};

    final Locality here;
    final boolean feasible;
    final double shortfall;

    /** The longest discrete step, or 0 if there are none. */
    final double stride;

    final @Nullable HalfSpace wall;
    final ModelProblem problem;

    /** What the models say at the centre. */
    final Forecast still;

    public final Forecast step;

    /** The derivative of the Lagrangian by each output. */
    final double[] weights;

    /** The models' typical error in the Lagrangian. */
    public final double misfit;

    /** The standard deviation of the Lagrangian. */
    final double noise;

    private final Modeller modeller;
    private final Program program;
    private final IntPredicate free;
    private final double inset;
    private final double reach;

    /**
     * Fits the models and solves the program on them.
     *
     * @param free the discrete variables that may change
     * @param misses how many steps in a row have ended just outside a limit. Each makes the next aim twice as far in
     * @param margin how far inside the limits even a step from inside aims, as a distance
     */
    public Proposal(
            Modeller modeller,
            Program program,
            Locality here,
            IntPredicate free,
            @Nullable HalfSpace wall,
            int misses,
            double margin) {
        this.modeller = modeller;
        this.program = program;
        this.here = here;
        this.free = free;
        this.wall = wall;
        Site centre = here.centre;
        double radius = here.radius;
        feasible = modeller.context.ranking().mayHold(centre.sample);
        shortfall = here.shortfall(program, centre.limited());
        boolean movesDiscrete = IntStream.range(0, centre.x.length)
                .anyMatch(i -> here.cloud.axis(i).variable().isDiscrete() && free.test(i));
        stride = movesDiscrete ? Tuning.STRIDE * radius : 0;

        inset = feasible ? margin : Math.scalb(Math.min(INSET * shortfall, LARGEST_INSET * radius), misses);
        reach = Math.max(stride, radius * Math.sqrt(centre.x.length)) * (modeller.width() > 1 ? 2 : 1);
        ModelProblem usual = modeller.pose(here, program, reach, row -> inset, 1);
        Forecast first = solve(usual, 1);
        boolean fallsShort = first.shortfall() > Math.max(0, shortfall - Math.min(shortfall, radius) / 10);
        problem = fallsShort ? modeller.pose(here, program, reach, row -> inset, URGENCY) : usual;
        step = fallsShort ? solve(problem, 1) : first;
        // Without noise the answer must be feasible as it was observed, whatever the models make of it.
        Forecast modelled = problem.at(centre.x);
        still = feasible || modeller.roughness.isNoisy()
                ? modelled
                : new Forecast(centre.x, modelled.goal(), shortfall, modelled.multipliers(), modelled.rank(), false);
        weights = here.sensitivities(program, step.multipliers());
        misfit = here.misfit(weights);
        noise = modeller.roughness.level(centre, weights);
    }

    /**
     * Returns the step moved inside each simulated limit by the models' error there, so that it is likely to be feasible.
     * The errors fall with the step's length. And once a feasible point is known, the margins cost no more than a share of
     * what the step is worth, so the steps close in on the limits.
     */
    private Forecast careful() {
        Context context = modeller.context;
        boolean isRough = modeller.roughness.isNoisy();
        boolean isCaughtUp = (isRough && feasible) || lag() < Tuning.CLEAR * noise;
        if (isCaughtUp || step.shortfall() > 0 || modeller.roughness.isRandom()) {
            return step;
        }
        // Roughness is as large over a short step, and only the answer's lag says what a margin is worth.

        double errorsAtEnd = isRough ? 1 : Math.min(1, here.cloud.distance(here.centre.x, step.x()) / here.radius);
        double[] margins = Vectors.of(
                program.firstCheapRow(),
                row -> problem.holds(row) && !context.ranking().limits().isEquality(row)
                        ? Math.min(errorsAtEnd * here.error(program, row), LARGEST_MARGIN * here.radius)
                        : 0);
        double[] prices = Vectors.of(margins.length, row -> Math.abs(step.multipliers()[row]) * here.slope(row));
        double cost = Vectors.dot(prices, margins);
        double worth = isRough
                ? 2 * lag()
                : still.goal() - step.goal() + Tuning.PRICE_MARGIN * Vectors.sum(prices) * (feasible ? 0 : shortfall);
        double share = context.archive().hasFeasible() ? Math.min(1, AFFORDABLE * worth / cost) : 1;
        if (!(cost > 0 && share > 0)) {
            return step;
        }
        Forecast careful = modeller.pose(here, program, reach, row -> Math.max(inset, share * margins[row]), 1)
                .solve(Region.around(here, 1).behind(wall).holding(here, step.x()), step.x());
        return careful.shortfall() == 0 && modeller.isWorthTrying(careful.x()) ? careful : step;
    }

    /** Returns how far the best feasible evaluation lies above what the models promise; infinity if there is none. */
    double lag() {
        Archive archive = modeller.context.archive();
        return archive.hasFeasible() ? archive.best().value() - step.goal() : Double.POSITIVE_INFINITY;
    }

    /** Returns the step within a region some times as wide. */
    private Forecast within(double factor) {
        return solve(problem, factor);
    }

    private Forecast solve(ModelProblem posed, double factor) {
        double[] centre = here.centre.x;
        Region region = Region.around(here, factor).behind(wall);
        Predicate<double[]> isKnown = x -> !Arrays.equals(x, centre) && here.cloud.at(x) != null;
        List<Forecast> best = stride == 0
                ? List.of()
                : LatticeSteps.best(posed, region, free, factor * here.radius, factor * stride, isKnown, 1);
        return best.isEmpty() ? posed.solve(region, centre) : best.get(0);
    }

    boolean hasOverflowed() {
        return !Double.isFinite(step.rank() + step.goal() + misfit);
    }

    /**
     * A step that was evaluated.
     *
     * @param radius of the region that it was proposed in
     * @param all its end, and whatever else was evaluated meanwhile
     */
    record Trial(Forecast step, double radius, Site end, List<Site> all) {}

    /** Evaluates the step. Other workers try shorter and longer ones, and then cover the region where it ends. */
    Trial evaluate(ToDoubleFunction<double[]> expectedMerit) {
        List<Forecast> steps = new ArrayList<>(List.of(careful()));
        List<Double> radii = new ArrayList<>(List.of(here.radius));
        for (double factor : OTHER_RADII) {
            Forecast other = 2 * steps.size() < modeller.width() ? within(factor) : steps.get(0);
            if (modeller.isWorthTrying(other.x())
                    && steps.stream().allMatch(known -> here.cloud.distance(other.x(), known.x()) > here.radius / 10)) {
                steps.add(other);
                radii.add(factor * here.radius);
            }
        }
        List<double[]> ends = steps.stream().map(Forecast::x).toList();
        if (modeller.width() == 1) {
            Site end = modeller.evaluate(ends).get(0);
            return new Trial(steps.get(0), here.radius, end, List.of(end));
        }
        if (!modeller.isBusy()) {
            Coverage coverage = new Coverage(here.cloud, step.x(), here.radius / 2, free, stride, here.sites);
            ends.forEach(coverage::count);
            List<Site> all = modeller.spread(ends, coverage, expectedMerit);
            return new Trial(steps.get(0), here.radius, all.get(0), all);
        }
        double length = here.cloud.distance(here.centre.x, step.x());
        double reach = Vectors.clamp(length / 2, here.radius / 10, here.radius);
        modeller.fillAround(step.x(), reach, free, stride, ends.subList(1, ends.size()), expectedMerit);
        Modeller.Race race = modeller.awaitFirst(ends);
        List<Site> all = race.all().stream()
                .filter(site -> site.equals(race.site()) || here.cloud.differsOnlyIn(free, site, here.centre))
                .toList();
        return new Trial(steps.get(race.winner()), radii.get(race.winner()), race.site(), all);
    }
}
