package dev.chorda.internal.method.marquardt;

import dev.chorda.Termination;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.method.marquardt.DampedSteps.Trial;
import dev.chorda.internal.method.marquardt.GivenJacobian.Tangent;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg-Marquardt on the caller's own Jacobian (Moré, 1978), at one evaluation a step. True derivatives have no
 * scales to misjudge, so its minimum needs no second look. Wherever it cannot vouch for one, it leaves the
 * rest to a plan that needs no derivatives.
 *
 * @param jacobian from the user's point to the rows, or to null if it has none
 * @param firstStep the first radius, as a multiple of the start's scaled length, or itself if the start is 0
 */
public record JacobianFit(Function<double[], double @Nullable [][]> jacobian, double firstStep, double stepTolerance)
        implements Stage<Context> {
    /** The step that promises less than this share of the sum of squares is the last. */
    private static final double LAST_PROMISE = 1e-10;

    /** A step that promises less than this share can fail by rounding in a long computation, such as an integration. */
    private static final double FAINT_PROMISE = 1e-8;

    /** Of one residual's mean square: the promise of a step that is a tenth of a standard error long. */
    private static final double INSIGNIFICANT_PROMISE = 1e-2;

    /** On a step half as long, curvature leaves a quarter of the model's error, and a wrong slope half. */
    private static final double ROUGH_ERROR = 0.7;

    /** Steps that stall with less than this share to gain have ended where they would without a check. */
    private static final double NEARLY_DONE = 1e-2;

    /** After this many steps that were not good, a Jacobian that no step has borne out is checked. */
    private static final int PATIENCE = 6;

    private enum End {
        MINIMUM,
        /** A parameter has lost its effect, makes up for another, or runs off. */
        DEGENERATE,
        DOUBT
    }

    @Override
    public String name() {
        return "lm";
    }

    @Override
    public Outcome run(Context context, Handover from) {

        if (from.noise().isPresent()
                || context.isConstrained()
                || context.space().hasDiscrete()) {
            return from.ending(Ending.DESCENT, Outcome.DESCENT);
        }
        Sample start = from.start(context);
        GivenJacobian given = new GivenJacobian(context, jacobian);
        Tangent first = given.at(start);
        if (first == null) {
            return from.at(start).ending(Ending.DESCENT, Outcome.DESCENT);
        }
        End end = new Descent(context, given, first).run(firstStep);
        boolean mayBeWipedOut = end == End.DEGENERATE; // A long step may have left a term without effect.
        if (mayBeWipedOut) {
            end = new Descent(context, given, first).run(Double.NaN);
        }
        Handover best = from.at(context.leader());
        if (end == End.MINIMUM) {
            return best.ending(Ending.COMPLETE, "a Gauss-Newton step on the given Jacobian promises no more gain");
        }
        return (mayBeWipedOut ? from.at(start) : best).ending(Ending.DESCENT, Outcome.DESCENT);
    }

    /** The state of one descent. */
    private final class Descent {
        private final Context context;
        private final GivenJacobian given;
        private final DampedSteps region;
        private final double firstValue;
        private Tangent tangent;
        private boolean hasGuided;
        private int disappointments;

        Descent(Context context, GivenJacobian given, Tangent start) {
            this.context = context;
            this.given = given;
            region = new DampedSteps(context, start.sample(), trial -> {});
            firstValue = start.sample().value();
            tangent = start;
        }

        /** Takes NaN for the short first step that differences take. */
        End run(double firstStep) {
            try {
                return descend(firstStep);
            } catch (Stop stop) {
                if (stop.termination() != Termination.STALLED) {
                    throw stop;
                }
                return End.DEGENERATE;
            }
        }

        private End descend(double firstStep) {
            region.linearize(tangent.columns());
            if (!Double.isNaN(firstStep)) {
                region.widenTo(firstStep);
            }
            while (!isRefuted()) {
                double value = region.iterate().value();
                double promise = region.promise();
                boolean isLast = promise
                                <= Math.max(
                                        LAST_PROMISE * value, context.settings().negligible(value))
                        || isResolved(value);
                if (isLast) {
                    context.claim(Claim.meeting(new Claim.Test(Ending.COMPLETE, region.iterate(), null)));
                }
                Trial trial = tryStep();
                while (!trial.accepted() && !isLast && promise > FAINT_PROMISE * value) {
                    Trial longer = trial;
                    if (longer.predicted() < LAST_PROMISE * value
                            || region.isNegligible(longer.step(), stepTolerance)) {
                        return stall(promise);
                    }
                    trial = tryStep();
                    isLast = !trial.accepted()
                            && trial.error() > ROUGH_ERROR * longer.error()
                            && promise
                                    < INSIGNIFICANT_PROMISE
                                            * value
                                            / tangent.sample().responses().length;
                }
                if (trial.accepted() && !follow()) {
                    return End.DOUBT;
                }
                context.finishIteration(trial.isFree() && given.isBorneOut());
                // The function may have changed under the step, as when a filter begins to leave out outliers.
                if (!trial.accepted() || (isLast && region.promise() <= Math.max(promise, FAINT_PROMISE * value))) {
                    return judge();
                }
                if (!isLast && !trial.isWhole() && trial.predicted() < LAST_PROMISE * value) {
                    return stall(promise);
                }
            }
            return End.DOUBT;
        }

        private Trial tryStep() {
            Trial trial = region.tryStep(0);
            hasGuided |= trial.isGood();
            disappointments += trial.isGood() ? 0 : 1;
            return trial;
        }

        private boolean isRefuted() {
            return disappointments >= PATIENCE && !given.isBorneOut() && !given.check(tangent);
        }

        /** Returns whether the step is too short to matter, where the residuals vanish or the caller has said so. */
        private boolean isResolved(double value) {
            return (value < 1e-12 * firstValue || stepTolerance > Marquardt.DEFAULT_STEP_TOLERANCE)
                    && region.isNegligible(region.gaussNewtonStep(), stepTolerance);
        }

        /** Takes the Jacobian at the end of a step, and returns whether there is one. */
        private boolean follow() {
            Tangent next = given.at(region.iterate());
            if (next == null) {
                return false;
            }
            given.weigh(tangent, next);
            tangent = next;
            region.linearize(next.columns());
            return true;
        }

        private End stall(double promise) {
            if (given.isBorneOut()
                    || (hasGuided && promise < NEARLY_DONE * region.iterate().value())) {
                context.claim(Claim.meeting(new Claim.Test(Ending.COMPLETE, region.iterate(), null)));
            }
            return region.isDegenerate() ? End.DEGENERATE : End.DOUBT;
        }

        private End judge() {
            context.claim(Claim.meeting(new Claim.Test(Ending.COMPLETE, region.iterate(), null)));
            double value = region.iterate().value();
            if (region.isDegenerate() && value > 1e-12 * firstValue) {
                return End.DEGENERATE;
            }
            boolean isBeaten = context.leader().value() < (1 - NEARLY_DONE) * value;
            return !isBeaten && (given.isBorneOut() || given.check(tangent)) ? End.MINIMUM : End.DOUBT;
        }
    }
}
