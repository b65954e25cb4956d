package dev.chorda.internal.method.bundle;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.numerics.subproblem.RadiusRule;
import dev.chorda.internal.numerics.subproblem.Wall;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.Site;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The iteration of the {@link BundleMethod}. */
final class Cutting {
    private static final double FIRST_RADIUS = 0.1;
    private static final double LARGEST_RADIUS = 1;
    private static final double SMALLEST_RADIUS = 1e-13;

    /** The planes of a function that is not convex prove a minimum only within this radius. */
    private static final double LOCAL_RADIUS = 1e-3;

    /** A step that gains less than this share of its promise shows that a plane is missing. */
    private static final double POOR_RATIO = 0.2;

    /** Of its length: a step that ends this near one that gained nothing is the same step. */
    private static final double SAME_STEP = 0.2;

    /** A new plane mends the model, so the radius falls only after a loss, and not by much. */
    private static final RadiusRule RADIUS = new RadiusRule(-1, Double.MIN_NORMAL, 0.5, 0.75, 0.75, 2, 2, 0, 1);

    /** In radii: the planes that are trusted, unless the function is convex. */
    private static final double REACH = 10;

    /** In shortfalls: the room that a step back within the limits has. */
    private static final double WAY_BACK = 4;

    /** No centre is further outside the limits than this, or than the last. In logarithms no price would hold it. */
    private static final double FUNNEL = 0.005;

    /** For each variable: the planes within which the promise must fall to a quarter. */
    private static final int PATIENCE = 10;

    private static final int MAX_FAILURES = 10;

    private final Bundle bundle;
    private final Chart chart;
    private final Context context;
    private final PlanePenalty penalty;
    private final Trough trough;
    private final Wall wall = new Wall(false);
    private @Nullable HalfSpace edge;
    private @Nullable Site lastMiss;

    private Site centre;
    private Site lastCut;
    private double radius = FIRST_RADIUS;
    private double meritWhenWidened = Double.POSITIVE_INFINITY;
    private double promiseAtMark = Double.POSITIVE_INFINITY;
    private int cutsSinceMark;
    private int failures;

    Cutting(Bundle bundle, Site start) {
        this.bundle = bundle;
        centre = start;
        lastCut = start;
        chart = bundle.chart;
        context = chart.cloud.context;
        penalty = new PlanePenalty(bundle);
        trough = new Trough(chart.moving.length);
    }

    Ending run() {
        cut(centre, Double.POSITIVE_INFINITY);
        Ending ending = null;
        while (ending == null) {
            ending = iterate();
            context.finishIteration();
        }
        offerFeasible();
        return context.archive().hasFeasible() ? ending : Ending.INFEASIBLE;
    }

    private @Nullable Ending iterate() {
        bundle.planes.forEach(
                planes -> planes.keepWithin(chart.place(centre.x), chart.units(centre.x), REACH * radius));
        edge = chart.cloud.behind(wall, centre, radius);
        PlaneProblem.Step step = stepFrom(centre, radius, 0, edge);
        if (step == null || radius < SMALLEST_RADIUS) {
            return step == null ? Ending.BREAKDOWN : end();
        }
        double promise = penalty.follow(centre, step);
        double enough = penalty.enough(centre);
        if (step.lift() > Math.max(3 * promise, enough) && centre.sample.number() != lastCut.sample.number()) {
            cut(centre, step.lift());
            return null;
        }
        if (promise <= enough) {
            return concludeOrResize(step, enough);
        }
        if (repeatsLastMiss(step)) { // The new plane did not cut it off, and another would not either.
            radius *= Math.min(1, step.length()) / 2;
            return null;
        }
        if (promise < promiseAtMark / 4) {
            promiseAtMark = promise;
            cutsSinceMark = 0;
        }
        return cutsSinceMark > PATIENCE * (chart.moving.length + 5) ? Ending.KINK : take(step, promise);
    }

    private boolean repeatsLastMiss(PlaneProblem.Step step) {
        return lastMiss != null
                && chart.cloud.distance(step.x(), lastMiss.x) < SAME_STEP * chart.cloud.distance(step.x(), centre.x);
    }

    private @Nullable Ending take(PlaneProblem.Step step, double promise) {
        Site trial = evaluate(step);
        wall.note(trial == null);
        if (trial == null) {
            radius *= edge == null ? step.length() / 2 : RADIUS.shrinkage();
            return ++failures > MAX_FAILURES + chart.moving.length ? Ending.WALL : null;
        }
        failures = 0;
        double ratio = (penalty.of(centre) - penalty.of(trial)) / promise;
        ratio = isInFunnel(trial) ? ratio : Math.min(ratio, 0);
        lastMiss = ratio > 0 ? null : trial;
        centre = ratio > 0 ? trial : centre;
        if (ratio < POOR_RATIO) {
            offerFeasible();
            cut(trial, (1 - ratio) * promise);
        }
        radius = Math.min(LARGEST_RADIUS, RADIUS.next(radius, step.confined() || ratio <= 0 ? radius : 0, ratio));
        if (step.length() < 0.1) { // A far plane may be what keeps the step short.
            radius /= step.shortfall() > 0 ? 4 : 2;
        }
        return null;
    }

    private boolean isInFunnel(Site site) {
        return penalty.shortfall(site) <= Math.max(penalty.shortfall(centre), FUNNEL);
    }

    /** Nothing is promised. That is the end, unless far planes or a small radius are why. */
    private @Nullable Ending concludeOrResize(PlaneProblem.Step step, double enough) {
        if (penalty.of(centre) > meritWhenWidened - 10 * enough) {
            return end();
        }
        if (radius > LOCAL_RADIUS
                && step.shortfall() == 0
                && !bundle.planes.stream().allMatch(Planes::isConvex)) {
            radius /= 10;
            return null;
        }
        meritWhenWidened = penalty.of(centre);
        radius = Math.min(LARGEST_RADIUS, 100 * radius);
        return step.confined() ? null : end();
    }

    private Ending end() {
        return edge != null ? Ending.WALL : penalty.isCoarse(centre) ? Ending.NOISE_FLOOR : Ending.SEARCHED;
    }

    /**
     * The plane must be that of the part which made an error, so it is drawn well within the distance that the error
     * spans.
     */
    private void cut(Site site, double error) {
        bundle.cut(site, Math.min(radius, 30 * error / penalty.slope()));
        trough.add(bundle.planes.get(0).latestDirection(chart.units(site.x)), radius);
        lastCut = site;
        cutsSinceMark++;
    }

    /** The cheap limits are cut until the step meets them. */
    private PlaneProblem.@Nullable Step stepFrom(Site from, double length, double inset, @Nullable HalfSpace behind) {
        for (int round = 0; ; round++) {
            context.evaluator().checkInterruption();
            PlaneProblem.Step step = new PlaneProblem(bundle, from, length, inset, behind).solve();
            if (step == null
                    || step.shortfall() > 0
                    || round > chart.moving.length
                    || !bundle.cutsOff(step.x(), length)) {
                return step;
            }
        }
    }

    private @Nullable Site evaluate(PlaneProblem.@Nullable Step step) {
        Site site = step == null || !bundle.isAdmitted(step.x())
                ? null
                : chart.cloud.evaluate(List.of(step.x())).get(0);
        return site == null || site.sample.failed() ? null : site;
    }

    /**
     * The centres approach the limits from outside, and the run may end at any time. So the answer is kept up with
     * them.
     */
    private void offerFeasible() {
        Site site = centre;
        for (double margin = 0.1; margin < 10 && site != null && penalty.isWorthRestoring(site); margin *= 4) {
            double shortfall = penalty.shortfall(site);
            site = shortfall > 0 && shortfall < radius
                    ? evaluate(stepFrom(site, WAY_BACK * (1 + margin) * shortfall, margin * shortfall, null))
                    : null;
            site = site != null && penalty.shortfall(site) < 2 * shortfall ? site : null;
            centre = site != null && isInFunnel(site) && penalty.of(site) < penalty.of(centre) ? site : centre;
        }
    }

    boolean isInValley() {
        return trough.hasFloor(this::isAtBound);
    }

    /** Returns the valley's shape in the run's coordinates, or null if it is not known for all of them. */
    double @Nullable [][] shape() {
        double[] units = chart.unitsInSpace(centre.x);
        return trough.axes(this::isAtBound)
                .filter(axes -> axes.length == context.dimension())
                .map(axes -> Arrays.stream(axes)
                        .map(axis -> Vectors.of(axis.length, k -> FIRST_RADIUS * units[k] * axis[k]))
                        .toArray(double[][]::new))
                .orElse(null);
    }

    private boolean isAtBound(int k) {
        return chart.room(centre.x, -1)[k] == 0 || chart.room(centre.x, 1)[k] == 0;
    }

    Site centre() {
        return centre;
    }
}
