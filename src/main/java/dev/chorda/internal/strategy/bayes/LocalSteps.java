package dev.chorda.internal.strategy.bayes;

import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.modelsqp.Proposal;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.Cloud;
import dev.chorda.internal.surrogate.Forecast;
import dev.chorda.internal.surrogate.Modeller;
import dev.chorda.internal.surrogate.Site;
import org.jspecify.annotations.Nullable;

/**
 * Trust-region steps from the best evaluation, on the local models of every output. They use whatever the archive has
 * near it, and pay for no points of their own to improve those, since the Bayesian steps between them do that.
 */
final class LocalSteps {
    /** Of the ranges. */
    private static final double FIRST_RADIUS = 0.1;

    private static final double LARGEST_RADIUS = 0.3;
    private static final double SMALLEST_RADIUS = 1e-9;

    /** A step that ends lower, but just outside a limit, is followed by at most this many from its end. */
    private static final int CORRECTIONS = 2;

    /** A step has kept its promise if it missed that by less than this share. */
    private static final double KEPT = 0.3;

    /** A step that is running: from where, to where, and the gain that the models expect. */
    private record Step(Site from, double[] point, double length, double promise, Sample best) {}

    private final Context context;
    private final Modeller modeller;
    private double radius = FIRST_RADIUS;
    private Sample centre;
    private Sample best;
    private int corrections;
    private boolean keptPromise;
    private @Nullable Step running;

    LocalSteps(Context context) {
        this.context = context;
        centre = context.archive().best();
        best = centre;
        // What these few steps make of the noise is no finding for the run.
        modeller = new Modeller(
                context, new Handover(centre, null, null, new NoiseTracker(context, doubt -> {})), 1, null);
    }

    boolean isRunning() {
        return running != null;
    }

    /** Returns whether the models predicted the last step well, so that the next will gain digits cheaply. */
    boolean keptPromise() {
        return keptPromise;
    }

    /** Returns the end of a step that promises more than a gain, or null if there is none. */
    double @Nullable [] propose(double least) {
        follow();
        Site from = modeller.cloud.site(centre);
        Forecast step = radius < SMALLEST_RADIUS
                ? null
                : new Proposal(modeller, modeller.program, modeller.around(from, radius), i -> false, null, 0, 0).step;
        if (step == null
                || !Double.isFinite(step.goal())
                || step.shortfall() > 0
                || (context.shortfall(centre) == 0 && centre.value() - step.goal() <= least)
                || !modeller.isWorthTrying(step.x())) {
            returnToBest();
            keptPromise = false;
            return null;
        }

        running = new Step(
                from,
                modeller.cloud.inSpace(step.x()),
                Vectors.maxNorm(modeller.cloud.offset(from.x, step.x())),
                centre.value() - step.goal(),
                best);
        return running.point();
    }

    /** Moves to a best evaluation that another step has found, with room to go as far again. */
    private void follow() {
        Cloud cloud = modeller.cloud;
        cloud.catchUp();
        Sample latest = context.archive().best();
        if (latest.number() != best.number()) {
            double move = Vectors.maxNorm(cloud.offset(cloud.site(best).x, cloud.site(latest).x));
            radius = Math.max(radius, Math.min(FIRST_RADIUS, 2 * move));
            returnToBest();
        }
    }

    private void returnToBest() {
        best = context.archive().best();
        centre = best;
        corrections = 0;
    }

    /** What has become of the last step. */
    enum Result {
        /** None is running, or it has not come back. */
        NONE,
        /** It gained, or the next step is likely to. */
        GAIN,
        MISS
    }

    Result review() {
        Step step = running;
        Sample end = step == null ? null : context.archive().at(step.point());
        if (step == null || end == null) {
            return Result.NONE;
        }
        running = null;
        boolean isLower = end.value() < step.best().value();
        boolean gained = !end.failed()
                && Ranking.isAhead(
                        context.shortfall(end),
                        end.value(),
                        context.shortfall(step.best()),
                        step.best().value());
        keptPromise = Math.abs((step.from().sample.value() - end.value()) / step.promise() - 1) < KEPT;
        radius = gained
                ? Vectors.clamp(2 * step.length(), radius / 2, LARGEST_RADIUS)
                : isLower ? radius : step.length() / 2;
        if (!gained && isLower && corrections++ < CORRECTIONS) {
            centre = end;
            return Result.GAIN;
        }
        if (context.archive().best().number() == (gained ? end : step.best()).number()) {
            returnToBest();
        }
        return gained ? Result.GAIN : Result.MISS;
    }
}
