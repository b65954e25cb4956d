package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.Checks;
import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.diagnosis.noise.Probe;
import dev.chorda.internal.method.DirectSearch;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.TailAverage;
import dev.chorda.internal.method.marquardt.DampedSteps.Trial;
import dev.chorda.internal.numerics.difference.Differences;
import dev.chorda.internal.numerics.difference.Ladder;
import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.difference.Stencil;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;

/**
 * FD Levenberg-Marquardt: Xuan (2023), section 2.3, in the trust-region form of Moré (1978). It takes the residuals to
 * be exact until its steps fail, and then asks why.
 */
public final class Marquardt implements Stage<Context> {
    public static final double DEFAULT_STEP_TOLERANCE = 1e-8;

    /** A step that promises less than this share of the sum of squares leaves the parameters about six digits. */
    private static final double VALUE_TOLERANCE = 1e-12;

    private static final int MAX_STALLS = 30;

    /** Under noise, this many steps that promise less than the noise end the descent. */
    private static final int PATIENCE = 4;

    private final double stepTolerance;

    /** Whether the caller asked to stop at longer steps than the default, which then are no sign of a stall. */
    private final boolean isLoose;

    public Marquardt(double stepTolerance) {
        this.stepTolerance = stepTolerance;
        isLoose = stepTolerance > DEFAULT_STEP_TOLERANCE;
    }

    @Override
    public void check(String name, Context context) {
        Stage.super.check(name, context);
        Checks.require(
                context.outputs().residuals(),
                "%s needs the residuals, and not only their sum of squares; give them, or use auto",
                name);
        int n = context.dimension();
        Checks.fitsInMemory(name, n, 8.0 * n * n, "fd-lbfgs");
    }

    @Override
    public String name() {
        return "fd-lm";
    }

    @Override
    public Outcome run(Context context, Handover from) {
        Space space = context.space();
        double[] resolution = Vectors.of(space.dimension(), i -> stepTolerance * space.accuracyUnit(i));
        Handover at = from.at(from.start(context));
        // The differences, and the Jacobian as it is now, as it was, as the secant updates have it, and for the caller.
        Checks.residualsFitInMemory(name(), space.dimension(), at.centre().responses().length, 7 * space.dimension());
        return new Fit(context, isLoose ? at.resolving(resolution) : at).run();
    }

    /** The state of one run. */
    private final class Fit {
        private final Context context;

        private final Handover from;
        private final Ladder ladder;
        private final DampedSteps region;
        private final NoiseTracker noise;

        Fit(Context context, Handover from) {
            this.context = context;
            this.from = from;
            noise = from.noise();
            ladder = new Ladder(new Differences(Probe.responses(context), Stencil.FORWARD, true));
            region = new DampedSteps(context, from.centre(), trial -> ladder.anticipate(context, trial));
        }

        Outcome run() {
            boolean converged = !noise.isPresent() && descend();
            for (int stalls = 0; !converged && !noise.isPresent(); stalls++) {
                if (stalls == MAX_STALLS) {
                    return from.at(region.iterate())
                            .ending(Ending.BREAKDOWN, "the steps keep failing; give scales, bounds or another start");
                }
                converged = recover(stalls);
            }
            return noise.isPresent()
                    ? fitUnderNoise()
                    : from.at(region.iterate()).ending(Ending.RESOLVED, "a Gauss-Newton step promises no more gain");
        }

        /** Iterates on exact residuals. Returns true if it converges, and false if it stalls or finds noise. */
        private boolean descend() {
            double firstValue = region.iterate().value();
            while (true) {
                linearize();
                Sample base = region.iterate();
                // A Jacobian of noise makes the step tiny too, but does not make the residuals vanish.
                boolean fitsExactly = base.value() < 1e-12 * firstValue && isNegligible(region.gaussNewtonStep());
                if (fitsExactly
                        || (isLoose && isNegligible(region.gaussNewtonStep()))
                        || region.promise()
                                <= Math.max(
                                        VALUE_TOLERANCE * base.value(),
                                        context.settings().negligible(base.value()))) {
                    region.tryStep(0);
                    return base.value() == 0 || !region.hasEmptyColumn();
                }
                Trial trial = region.tryStep(0);
                while (!trial.accepted() && !isNegligible(trial.step()) && !findsRandomNoise(trial)) {
                    trial = region.tryStep(0);
                }
                context.finishIteration(trial.isFree());
                if (isLoose && isNegligible(trial.step()) && trial.accepted() && !noise.isPresent()) {
                    return true;
                }
                if (noise.isPresent() || isNegligible(trial.step()) || findsRandomNoise(trial)) {
                    return false;
                }
                region.followWithSecantSteps(trial);
                if (region.iterate().value() < 1e-12 * firstValue
                        && isClose(base)
                        && isNegligible(region.gaussNewtonStep())) {
                    return true;
                }
            }
        }

        /** Returns whether the Jacobian at a sample is still good enough for the iterate's standard errors. */
        private boolean isClose(Sample sample) {
            return Vectors.maxNorm(Vectors.plus(region.iterate().point(), -1, sample.point())) < 1e-3;
        }

        private boolean isNegligible(double[] step) {
            return region.isNegligible(step, stepTolerance);
        }

        /** Repeats one evaluation, once in a run, when a short step has done far less well than it should. */
        private boolean findsRandomNoise(Trial trial) {
            Sample centre = region.iterate();
            return trial.ratio() < 0.5
                    && Vectors.maxNorm(trial.step()) < 1e-2 * Math.max(1, Vectors.maxNorm(centre.point()))
                    && noise.findsRandomNoise(centre);
        }

        /** Measures the noise, and goes on with central differences that fit it. Returns whether that is the end. */
        private boolean recover(int earlierStalls) {
            Sample stalled = region.iterate();
            noise.measure(stalled);
            if (noise.isPresent()) {
                return false;
            }
            if (earlierStalls > 0
                    && (noise.kind() != Noise.Kind.ROUNDING
                            || context.evaluator().unusable() > 0)) {
                region.moveTo(DirectSearch.improve(context, stalled, 1e-9 * stalled.value(), stepTolerance));
            }
            ladder.climbToCentral(stalled.point());
            region.reset();
            long failures = context.evaluator().unusable();
            boolean converged = descend();
            boolean mayBeBlocked = earlierStalls == 0 && context.evaluator().unusable() > failures;
            return converged || (!mayBeBlocked && region.iterate().value() >= (1 - 1e-9) * stalled.value());
        }

        private void linearize() {
            Sample centre = region.iterate();
            Partial[] columns = ladder.at(centre.point(), centre.responses(), smoothed(noise.ofResponses()));
            region.linearize(columns, !noise.isPresent());
        }

        /** The residuals are summed as equals, so each is judged against at least their common level. */
        private static Noise smoothed(Noise noise) {
            double common = rootMeanSquare(noise.levels());
            double[] levels = Arrays.stream(noise.levels())
                    .map(level -> Math.max(level, common))
                    .toArray();
            return new Noise(noise.kind(), levels, noise.means(), noise.repeats());
        }

        private static double rootMeanSquare(double[] x) {
            return Vectors.norm(x) / Math.sqrt(x.length);
        }

        private Outcome fitUnderNoise() {
            ladder.climbToCentral(region.iterate().point());
            region.reset();
            for (int idle = 0; idle < PATIENCE; ) {
                Trial trial = stepUnderNoise();
                context.claim(Claim.at(region.iterate()));
                double negligible =
                        context.settings().negligible(region.iterate().value());
                idle += trial.predicted() < negligible
                        ? PATIENCE
                        : trial.predicted() < 2 * noise.level() || isNegligible(trial.step()) ? 1 : 0;
            }
            boolean refines = noise.refines(region.iterate());
            if (refines) {
                context.claim(from.at(region.iterate())
                        .ending(Ending.NOISE_FLOOR, Outcome.NOISE_FLOOR)
                        .asClaim());
                refine();
            }
            if (!noise.isPresent()) {
                context.claim(Claim.LOWEST);
            }
            Handover end = from.at(context.leader());
            return refines
                    ? end.ending(Ending.REFINED, Outcome.REFINED)
                    : end.ending(Ending.NOISE_FLOOR, Outcome.NOISE_FLOOR);
        }

        /** Averages the iterates, which scatter with the noise in both the residuals and the Jacobian. */
        private void refine() {
            TailAverage average = new TailAverage(context, noise);
            ladder.climb(region.iterate().point());
            while (noise.isPresent() && !average.isFinished()) {
                Trial trial = stepUnderNoise();
                average.add(region.iterate(), trial.predicted(), noise.level());
            }
        }

        private Trial stepUnderNoise() {
            if (noise.follow(region.iterate())) {
                ladder.readapt();
            }
            linearize();
            Trial trial = region.tryStep(slack());
            for (int rejections = 0; !trial.accepted() && rejections < 8; rejections++) {
                trial = region.tryStep(slack());
            }
            if (!trial.accepted()) { // The iterate's value was luckier than any slack allows.
                Sample again = context.evaluator().evaluate(region.iterate().point());
                region.moveTo(again.failed() ? region.iterate() : again);
            }
            context.finishIteration(trial.isFree());
            return trial;
        }

        private double slack() {
            return 2 * Limits.BOUND_PER_DEVIATION * noise.level();
        }
    }
}
