package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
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
    /** In radii: a neighbouring size stays within reach for this long. */
    private static final double STRIDE = 4;

    /** Where the usual price of a shortfall does not lessen it, it is raised by this factor. */
    private static final double URGENCY = 300;

    /** Of the shortfall, and at most of the radius: how far inside the limits a step from outside aims. */
    private static final double INSET = 0.05;

    private static final double LARGEST_INSET = 0.003;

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
    private final IntPredicate free;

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
        this.here = here;
        this.free = free;
        this.wall = wall;
        Site centre = here.centre;
        double radius = here.radius;
        feasible = modeller.context.ranking().mayHold(centre.sample);
        shortfall = here.shortfall(program, centre.limited());
        boolean movesDiscrete = IntStream.range(0, centre.x.length)
                .anyMatch(i -> here.cloud.axis(i).variable().isDiscrete() && free.test(i));
        stride = movesDiscrete ? STRIDE * radius : 0;

        double inset = feasible ? margin : Math.scalb(Math.min(INSET * shortfall, LARGEST_INSET * radius), misses);
        double reach = Math.max(stride, radius * Math.sqrt(centre.x.length)) * (modeller.width() > 1 ? 2 : 1);
        ModelProblem usual = modeller.pose(here, program, reach, inset, 1);
        Forecast first = solve(usual, 1);
        boolean fallsShort = first.shortfall() > Math.max(0, shortfall - Math.min(shortfall, radius) / 10);
        problem = fallsShort ? modeller.pose(here, program, reach, inset, URGENCY) : usual;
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
        List<Forecast> steps = new ArrayList<>(List.of(step));
        List<Double> radii = new ArrayList<>(List.of(here.radius));
        for (double factor : OTHER_RADII) {
            Forecast other = 2 * steps.size() < modeller.width() ? within(factor) : step;
            if (modeller.isWorthTrying(other.x())
                    && steps.stream().allMatch(known -> here.cloud.distance(other.x(), known.x()) > here.radius / 10)) {
                steps.add(other);
                radii.add(factor * here.radius);
            }
        }
        List<double[]> ends = steps.stream().map(Forecast::x).toList();
        if (modeller.width() == 1) {
            Site end = modeller.evaluate(ends).get(0);
            return new Trial(step, here.radius, end, List.of(end));
        }
        if (!modeller.isBusy()) {
            Coverage coverage = new Coverage(here.cloud, step.x(), here.radius / 2, free, stride, here.sites);
            ends.forEach(coverage::count);
            List<Site> all = modeller.spread(ends, coverage, expectedMerit);
            return new Trial(step, here.radius, all.get(0), all);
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
