package dev.chorda.internal.method.lbfgs;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.DirectSearch;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Valley;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import org.jspecify.annotations.Nullable;

/** FD-L-BFGS on values that it takes to be exact, until it converges or finds out why it cannot. */
final class ExactDescent {
    /** Twice the relative interval of a forward difference, whose bias hides any shorter step. */
    private static final double FORWARD_RESOLUTION = 3e-08;

    /** A line search of this many trials that gains next to nothing is worth one repeat of its start. */
    private static final int STRUGGLE = 4;

    /** Of the slope's promise: a search that gains less was misled by its gradient, or by a sudden bend. */
    private static final double DISAPPOINTING = 0.01;

    /** A quasi-Newton step that must shrink further than this has a wrong direction, and no wrong length. */
    private static final double SHORTEST_TRIAL = 1e-10;

    /** Of the step tolerance: central differences resolve far shorter steps than the caller cares about. */
    private static final double CENTRAL_FLOOR = 1e-4;

    /** Stalls in a row that direct search may end. More show a function for another method. */
    private static final int MAX_RESCUES = 50;

    /** Quasi-Newton steps cross a valley's floor every two or three iterations. */
    private static final int VALLEY_STRIDE = 6;

    /** After this many steps, fitting the intervals adds a few percent to what has been spent. */
    private static final int LONG_DESCENT = 100;

    /**
     * One line search.
     *
     * @param isFlat whether its gradient was zero, as that of rounded values is far from any minimum
     */
    private record Search(Ray ray, long trials, double gain, boolean isFlat) {}

    private final Context context;
    private final LbfgsSettings settings;
    private final GradientSource gradients;
    private final InverseHessian inverseHessian;
    private final Handover from;
    private final NoiseTracker noise;
    private Sample iterate;
    private @Nullable Sample lastStall;
    private long failuresAtLastStall;
    private long steps;
    private long refitDue = LONG_DESCENT;

    private int rescues;
    private boolean hasRestarted;

    ExactDescent(
            Context context,
            LbfgsSettings settings,
            GradientSource gradients,
            InverseHessian inverseHessian,
            Handover from) {
        this.context = context;
        this.settings = settings;
        this.gradients = gradients;
        this.inverseHessian = inverseHessian;
        this.from = from;
        noise = from.noise();
        iterate = from.centre();
        failuresAtLastStall = context.evaluator().unusable();
    }

    Outcome run() {
        Valley valley = new Valley(context, VALLEY_STRIDE, 1); // A try is cheap beside a gradient.
        Gradient gradient = gradients.at(iterate);
        double lastStep = 1;
        while (gradient != null) {
            Search search = searchFrom(gradient);
            // Under random noise, lucky values could pass for progress.
            boolean isRandom = hasStruggled(search) && noise.findsRandomNoise(iterate);
            String test = isRandom ? null : testMetBy(search);
            if (test != null) {
                return from.at(iterate).ending(Ending.RESOLVED, test);
            }
            boolean moved = hasProgressed(search.ray().origin());
            if (isRandom || (!moved && (gradients.areGiven() || settings.isPublished()))) {
                break;
            }
            boolean stalls = !moved
                    || (search.trials() >= STRUGGLE
                            && search.gain() < context.settings().negligible(iterate.value()));
            boolean isCoarse = stalls
                    && !gradients.areGiven()
                    && wantsFewDigits(search.isFlat())
                    && !noise.findsRandomNoise(iterate);
            if (isCoarse) {
                return new CoarseDescent(context, inverseHessian, from.at(iterate), lastStep).run();
            }
            if (noise.isPresent()) {
                break;
            }
            if (moved) {
                lastStep = search.ray().relativeSpeed();
                iterate = settings.isPublished() ? iterate : valley.follow(iterate);
                gradient = refitIfDue(learn(search.ray().origin(), gradient));
            } else {
                gradient = recover();
            }
        }
        return ending();
    }

    /** Moves the iterate by a line search along the quasi-Newton direction. */
    private Search searchFrom(Gradient gradient) {
        long before = context.evaluator().count();
        Ray ray = Ray.quasiNewton(context, iterate, gradient.values(), inverseHessian);
        boolean isQuasiNewton = inverseHessian.isScaled();
        iterate = search(ray, gradient);
        Search search = new Search(
                ray,
                context.evaluator().count() - before,
                ray.origin().value() - iterate.value(),
                Vectors.maxNorm(gradient.values()) == 0);
        context.finishIteration(isQuasiNewton && search.gain() > DISAPPOINTING * -ray.slope());
        return search;
    }

    /** Returns the stopping test that both the promise and the gain of a search have met, or null. */
    private @Nullable String testMetBy(Search search) {
        if (!inverseHessian.isScaled() || search.isFlat()) {
            return null;
        }
        double change = Math.max(-search.ray().slope(), search.gain());
        return change < context.settings().negligible(iterate.value())
                ? Outcome.WITHIN_TOLERANCE
                : change < context.lastDigits(iterate) ? Outcome.NO_MORE_DIGITS : null;
    }

    private Outcome ending() {
        Handover end = from.at(iterate);
        return switch (noise.kind()) {
            case RANDOM, REPEATABLE, TERRACED -> end.ending(Ending.NOISE, "the function is noisy");
            case KINK, FLAT, ROUNDING ->
                rescues > MAX_RESCUES
                        ? end.ending(Ending.WALL, Outcome.WALL)
                        : end.ending(Ending.RESOLVED, "the steps fell below the step tolerance");
        };
    }

    /** Returns whether the caller's tolerance is too loose for the bias of the differences to explain a stall. */
    private boolean wantsFewDigits(boolean isFlat) {
        double size = Math.max(Math.abs(iterate.value()), Math.min(1, context.gainAt(iterate)));
        double bias = isFlat ? 0 : FORWARD_RESOLUTION * size;
        return context.settings().stopsAtTolerance()
                && context.settings().negligible(iterate.value()) > bias
                && settings.refinesScheme();
    }

    private Gradient learn(Sample previous, Gradient old) {
        Gradient gradient = gradients.at(iterate);
        inverseHessian.add(
                Vectors.plus(iterate.point(), -1, previous.point()), Vectors.plus(gradient.values(), -1, old.values()));
        return gradient;
    }

    /**
     * In a long valley the slope sinks to the bias of the textbook interval, well before the descent stalls. The
     * value's rounding has often sunk too, and then allows a shorter one. Returns the gradient to go on with, or null
     * under noise.
     */
    private @Nullable Gradient refitIfDue(Gradient gradient) {
        if (++steps < refitDue || gradients.areGiven() || settings.isPublished()) {
            return gradient;
        }
        refitDue *= 2;
        noise.measure(iterate);
        return noise.isPresent() ? null : noise.kind() == Noise.Kind.ROUNDING ? gradients.adaptAt(iterate) : gradient;
    }

    private Sample search(Ray ray, Gradient gradient) {
        if (!(ray.slope() < 0)) {
            return iterate;
        }
        // No step much shorter than the intervals can be trusted to a one-sided gradient.
        double floor = gradient.isCentred() ? CENTRAL_FLOOR * settings.stepTolerance() : FORWARD_RESOLUTION / 3;
        double shortest = Vectors.clamp(floor / ray.relativeSpeed(), Double.MIN_NORMAL, 1);
        shortest = inverseHessian.isScaled() ? Math.max(shortest, SHORTEST_TRIAL) : shortest;
        return settings.alwaysBisects()
                ? BisectionSearch.search(ray, gradient, 0, shortest)
                : InterpolatingSearch.search(ray, shortest, gradients::anticipate);
    }

    private static boolean hasStruggled(Search search) {
        return search.trials() >= STRUGGLE
                && search.gain() <= -Ray.SUFFICIENT_DECREASE * search.ray().slope();
    }

    private boolean hasProgressed(Sample previous) {
        double level = Math.max(Math.abs(previous.value()), Math.abs(iterate.value()));
        if (previous.value() - iterate.value() <= 2 * Vectors.EPSILON * level) {
            return false;
        }
        double share = gradients.stencil().isCentred() ? 4 * Vectors.EPSILON : FORWARD_RESOLUTION;
        Space space = context.space();
        for (int i = 0; i < space.dimension(); i++) {
            double least =
                    Math.max(settings.stepTolerance() * space.accuracyUnit(i), share * space.size(i, iterate.point()));
            if (Math.abs(iterate.point()[i] - previous.point()[i]) > least) {
                return true;
            }
        }
        return false;
    }

    /** Tries the remedies for a stall, from the cheapest. Returns the gradient to go on with, or null to end. */
    private @Nullable Gradient recover() {
        boolean isNewPlace = lastStall == null || hasProgressed(lastStall);
        boolean blocked = context.evaluator().unusable() > failuresAtLastStall;
        lastStall = iterate;
        if (isNewPlace) {
            noise.measure(iterate);
            if (noise.isPresent() || (noise.kind() != Noise.Kind.ROUNDING && !blocked)) {
                return null;
            }
        }
        if ((!gradients.stencil().isCentred() && gradients.refine(iterate)) || !hasRestarted) {
            return restart(false);
        }
        if (blocked && rescues <= MAX_RESCUES) {
            failuresAtLastStall = context.evaluator().unusable();
            Sample stuck = iterate;
            iterate = DirectSearch.improve(
                    context,
                    stuck,
                    context.settings().negligible(stuck.value()) + 4 * noise.level(),
                    settings.stepTolerance());
            if (hasProgressed(stuck)) {
                return ++rescues > MAX_RESCUES ? null : restart(true);
            }
        }
        return isNewPlace ? restart(true) : null;
    }

    private Gradient restart(boolean forget) {
        hasRestarted = true;
        Gradient gradient = gradients.adaptAt(iterate);
        if (forget) {
            inverseHessian.forgetPairs();
        }
        inverseHessian.useCurvatures(gradient.curvatures());
        return gradient;
    }
}
