package dev.chorda.internal.method.modelsqp;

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
        double reach = Math.max(stride, radius * Math.sqrt(centre.x.length)) * (modeller.batchSize > 1 ? 2 : 1);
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
    Forecast within(double factor) {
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

    /** Evaluates the step. Other workers try shorter and longer ones, and then cover the region where it ends. */
    List<Site> evaluate(ToDoubleFunction<double[]> expectedMerit) {
        List<double[]> batch = new ArrayList<>(List.of(step.x()));
        if (modeller.batchSize == 1) {
            return modeller.evaluate(batch);
        }
        for (double factor : new double[] {0.4, 2, 0.15}) {
            double[] x = 2 * batch.size() < modeller.batchSize ? within(factor).x() : step.x();
            if (modeller.isWorthTrying(x)
                    && batch.stream().allMatch(other -> here.cloud.distance(x, other) > here.radius / 10)) {
                batch.add(x);
            }
        }
        Coverage coverage = new Coverage(here.cloud, step.x(), here.radius / 2, free, stride, here.sites);
        batch.forEach(coverage::count);
        return modeller.complete(batch, coverage, expectedMerit);
    }
}
