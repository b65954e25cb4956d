package dev.chorda.internal.surrogate;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.evaluation.Request;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.spi.NlpSolver;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What all the searches on models within one stage share: the data, the noise, and the way to evaluate. */
public final class Modeller {
    /** A little over a tenth of each range. It is no round number, lest exact values look printed. */
    public static final double FIRST_RADIUS = 1 / 7.0;

    /** The price of a shortfall in a subproblem, in slopes of the goal: far above most multipliers. */
    private static final double INSISTENCE = 30;

    public final Context context;
    public final Cloud cloud;
    public final Roughness roughness;
    public final Program program;
    public final Site start;
    public final int batchSize;
    private final @Nullable NlpSolver outsideSolver;
    private final long begun;
    private final OutputModels.Memory memory = new OutputModels.Memory();

    /** Evaluates the start if need be, and enough points around it to fix the slopes, unless the archive has them. */
    public Modeller(Context context, Handover from, int batchSize, @Nullable NlpSolver outsideSolver) {
        this.context = context;
        this.batchSize = batchSize;
        this.outsideSolver = outsideSolver;
        cloud = new Cloud(context);
        begun = context.evaluator().count();
        Sample centre = cloud.whole(from.centre());
        Dispatch busy = context.evaluator().dispatch();
        if (centre.failed() && busy != null) {
            centre = startBeside(busy, cloud.site(centre));
        } else if (centre.failed() && batchSize > 1) { // The first design need not wait for the start.
            // A second call shows whether simulated limits are random, and saves the run a round of its own for that.
            int calls = context.outputs().constraintCount() > 0 ? 2 : 1;
            List<double[]> batch = new ArrayList<>(Collections.nCopies(calls, cloud.site(centre).x));
            centre = spread(
                            batch,
                            coverage(cloud.site(centre), FIRST_RADIUS, i -> true, Double.MAX_VALUE),
                            this::fromMiddle)
                    .get(0)
                    .sample;
        }

        start = cloud.site(from.at(centre).start(context));
        cloud.catchUp();
        int width = start.sample.outputs().length;
        program = Program.of(context, width);
        roughness = new Roughness(cloud, from.noise(), width);
    }

    /** Evaluates the start while the other workers begin the first design. */
    private Sample startBeside(Dispatch busy, Site centre) {
        Request start = busy.submit(centre.sample.point());
        if (busy.idle() > 1
                && (context.outputs().constraintCount() > 0 || context.space().hasDiscrete())) {
            busy.submit(centre.sample.point()); // It shows whether the function is random.
        }
        fillAround(centre.x, FIRST_RADIUS, i -> true, Double.MAX_VALUE, List.of(), this::fromMiddle);
        return busy.resultOf(start);
    }

    /**
     * Has free workers take some points, and then cover the region around a place, along the directions in which the
     * finished and the running points are thinnest.
     */
    public void fillAround(
            double[] x,
            double radius,
            IntPredicate free,
            double stride,
            List<double[]> first,
            ToDoubleFunction<double[]> cost) {
        Dispatch busy = context.evaluator().dispatch();
        if (busy != null) {
            Coverage coverage = new Coverage(
                    cloud, x, radius, free, stride, cloud.nearest(x, Locality.capacity(cloud.dimension())));
            busy.running().forEach(z -> coverage.count(cloud.site(Sample.unevaluated(z)).x));
            first.forEach(coverage::count);
            busy.fillFrom(first.stream().map(cloud::inSpace).toList(), () -> inSpace(coverage.extra(cost)));
        }
    }

    private double @Nullable [] inSpace(double @Nullable [] x) {
        return x == null ? null : cloud.inSpace(x);
    }

    /** Waits for any one result, and returns the evaluations that the cloud has gained. Workers must be kept busy. */
    private List<Site> awaitAny() {
        Objects.requireNonNull(context.evaluator().dispatch()).await();
        return cloud.catchUp();
    }

    /**
     * The end of a race between some points.
     *
     * @param winner the index of the point that arrived first
     * @param all whatever arrived meanwhile, the winner's site too
     */
    public record Race(int winner, Site site, List<Site> all) {}

    /** Asks for the first of some points, and waits until any of them has arrived. */
    public Race awaitFirst(List<double[]> points) {
        Dispatch busy = Objects.requireNonNull(context.evaluator().dispatch());
        Request request = busy.submit(cloud.inSpace(points.get(0)));
        List<Site> arrived = new ArrayList<>(cloud.catchUp());
        while (!request.isAnswered()) {
            for (int k = 1; k < points.size(); k++) {
                Site other = cloud.at(points.get(k));
                if (other != null) {
                    arrived.add(other);
                    return new Race(k, other, arrived);
                }
            }
            arrived.addAll(awaitAny());
        }
        Site asked = cloud.site(busy.resultOf(request));
        arrived.addAll(cloud.catchUp());
        arrived.add(asked);
        return new Race(0, asked, arrived);
    }

    /** Returns how many evaluations run at a time. */
    public int width() {
        return Math.max(batchSize, context.evaluator().workers());
    }

    /** Returns whether several workers are kept busy. */
    public boolean isBusy() {
        return context.evaluator().workers() > 1;
    }

    /** Returns the evaluations that it takes to fix the slopes around a site, and to see each category once. */
    public List<Site> design(Site centre, double radius) {
        List<Site> design = new ArrayList<>();
        if (isBusy()) { // Whichever points come first will do.
            fillAround(centre.x, radius, i -> true, Double.MAX_VALUE, unseenCategories(centre), this::fromMiddle);
            for (int waits = 0;
                    waits < 2 * cloud.dimension() && isThin(centre, radius, i -> true, Double.MAX_VALUE);
                    waits++) {
                awaitAny();
            }
            design.addAll(cloud.nearest(centre, Locality.capacity(cloud.dimension()), radius, false));
        }
        for (int round = 0; round < 4; round++) { // Later rounds make up for failures.
            Coverage coverage = coverage(centre, radius, i -> true, Double.MAX_VALUE);
            List<double[]> batch = unseenCategories(centre);
            batch.addAll(coverage.repairs(this::fromMiddle));
            if (batch.isEmpty()) {
                break;
            }
            design.addAll(spread(batch, coverage, this::fromMiddle));
        }
        return design;
    }

    private boolean isThin(Site centre, double radius, IntPredicate free, double stride) {
        return coverage(centre, radius, free, stride).repair(x -> 0) != null;
    }

    private List<double[]> unseenCategories(Site centre) {
        List<double[]> points = new ArrayList<>();
        for (int i = 0; i < cloud.dimension(); i++) {
            for (double category :
                    cloud.axis(i).isCategorical() ? cloud.axis(i).variable().neighbours(centre.x[i]) : new double[0]) {
                double[] x = centre.x.clone();
                x[i] = category;
                if (!cloud.hasSeen(i, category) && isWorthTrying(x)) {
                    points.add(x);
                }
            }
        }
        return points;
    }

    /** With no models yet, the middle of the box is the likelier side to work. Cheap limits say more. */
    private double fromMiddle(double[] x) {
        double[] offsets = Vectors.of(x.length, i -> {
            Axis axis = cloud.axis(i);
            double offset = axis.distance(x[i], axis.variable().lower())
                    + axis.distance(x[i], axis.variable().upper());
            return Double.isFinite(offset) ? offset : 0;
        });
        CheapConstraints cheap = context.constraints();
        return Vectors.norm(offsets) + (cheap.satisfiesInequalities(cheap.values(cloud.inSpace(x))) ? 0 : x.length);
    }

    /** Returns how well the evaluations cover the region around a site, with discrete steps up to a length. */
    public Coverage coverage(Site centre, double radius, IntPredicate free, double stride) {
        return new Coverage(
                cloud,
                centre.x,
                radius,
                free,
                stride,
                cloud.nearest(centre, Locality.capacity(cloud.dimension()), radius, false));
    }

    /** Evaluates points, and with them as many that improve the coverage as fill the workers. */
    public List<Site> spread(List<double[]> points, Coverage coverage, ToDoubleFunction<double[]> cost) {
        Dispatch busy = context.evaluator().dispatch();
        if (busy != null
                && isBusy()
                && !points.isEmpty()) { // Any of them will do as well as the ones that are asked for.
            busy.fillFrom(points.stream().skip(1).map(cloud::inSpace).toList(), () -> inSpace(coverage.extra(cost)));
            busy.submit(cloud.inSpace(points.get(0)));
            List<Site> arrived = new ArrayList<>();
            for (int waits = points.size() + busy.running().size() / 2; waits > 0; waits--) {
                arrived.addAll(awaitAny());
            }
            return arrived;
        }
        List<double[]> batch = new ArrayList<>(points);
        while (batch.size() % batchSize != 0) {
            double[] extra = coverage.extra(cost);
            if (extra == null) {
                break;
            }
            batch.add(extra);
        }
        return evaluate(batch);
    }

    /** Evaluates points as one batch. */
    public List<Site> evaluate(List<double[]> points) {
        List<Site> sites = cloud.evaluate(points);
        sites.stream()
                .filter(site -> site.sample.failed())
                .forEach(site -> context.constraints().learnFromFailureAt(site.sample.point()));
        return sites;
    }

    /** Returns how many full batches this stage has paid for. */
    public long rounds() {
        return (context.evaluator().count() - begun) / batchSize;
    }

    /** Returns whether a point is new, and the function may be called there. */
    public boolean isWorthTrying(double[] x) {
        return cloud.at(x) == null && context.constraints().admits(cloud.inSpace(x));
    }

    public Locality around(Site centre, double radius) {
        return new Locality(cloud, centre, radius, memory, roughness.isNoisy());
    }

    /**
     * Poses a program on the models.
     *
     * @param insets how far inside each simulated limit a step should aim, as a distance
     * @param urgency a factor on the usual price of a shortfall
     */
    public ModelProblem pose(
            Locality locality, Program posed, double reach, IntToDoubleFunction insets, double urgency) {
        double[] limited = locality.centre.limited();
        // A solver's own tolerance must not carry a step past a limit.
        double least = 10 * ModelNlp.FEASIBILITY * locality.radius;
        double[] margins = Vectors.of(limited.length, row -> {
            if (row < posed.firstCheapRow()) {
                // Roughness is met by trying again further in. To aim inside by all of it would cost more than those
                // misses.
                double rough = posed.violation(row, limited[row]) > 0 && !roughness.isNoisy()
                        ? context.ranking().roughness(row)
                        : 0;
                return Math.max(insets.applyAsDouble(row), rough / locality.slope(row)) + least;
            }
            return context.constraints().isStrict() || posed.violation(row, limited[row]) > 0 ? least : 0;
        });
        return new ModelProblem(locality, posed, reach, margins, urgency * INSISTENCE, outsideSolver);
    }

    /** Refuses a problem whose models cannot fit in memory. */
    public static void checkSize(String name, Context context) {
        int n = context.dimension();
        double factors = 25.0 * Vectors.square(Locality.capacity(n));
        double outputs = Math.max(1, context.outputs().width());
        Checks.fitsInMemory(
                name, n, factors + outputs * n * n + Sqp.doublesNeeded(n, Math.min(outputs, 20.0 * n)), "fd-sqp");
    }
}
