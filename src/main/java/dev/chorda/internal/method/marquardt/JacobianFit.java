package dev.chorda.internal.method.marquardt;

import dev.chorda.Termination;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.method.marquardt.DampedSteps.Trial;
import dev.chorda.internal.method.marquardt.GivenJacobian.Tangent;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Plan;
import dev.chorda.internal.stage.Stage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Levenberg-Marquardt on the caller's own Jacobian (Moré, 1978), at one evaluation a step. True derivatives have no
 * scales to misjudge, so its minimum needs no second look. Wherever it cannot vouch for one, a plan that needs no
 * derivatives goes on.
 *
 * @param jacobian from the user's point to the rows, or to null if it has none
 * @param firstStep the first radius, as a multiple of the start's scaled length, or itself if the start is 0
 */
public record JacobianFit(
        Function<double[], double @Nullable [][]> jacobian, double firstStep, double stepTolerance, Plan otherwise)
        implements Stage {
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
    public void check(String name, Evaluator evaluator) {
        otherwise.check(name, evaluator);
    }

    @Override
    public String name() {
        return "lm";
    }

    @Override
    public boolean readsArchive() {
        return true;
    }

    @Override
    public Outcome run(Evaluator evaluator, Handover from) {
        evaluator.archive().keepAll(otherwise.readsArchive(evaluator));
        if (from.noise().isPresent()
                || evaluator.isConstrained()
                || evaluator.space().hasDiscrete()) {
            return otherwise.run(evaluator, from);
        }
        Sample start = from.start(evaluator);
        GivenJacobian given = new GivenJacobian(evaluator, jacobian);
        Tangent first = given.at(start);
        if (first == null) {
            return otherwise.run(evaluator, from.at(start));
        }
        End end = new Descent(evaluator, given, first).run(firstStep);
        if (end == End.DEGENERATE) { // A long step may have wiped a term out.
            end = new Descent(evaluator, given, first).run(Double.NaN);
        }
        Handover best = from.at(evaluator.incumbent().sample());
        if (end == End.MINIMUM) {
            return best.ending(Ending.COMPLETE, "a Gauss-Newton step on the given Jacobian promises no more gain");
        }
        evaluator.forgetDerivatives();
        return otherwise.run(evaluator, best);
    }

    /** The state of one descent. */
    private final class Descent {
        private final Evaluator evaluator;
        private final GivenJacobian given;
        private final DampedSteps region;
        private final double firstValue;
        private Tangent tangent;
        private boolean hasGuided;
        private int disappointments;

        Descent(Evaluator evaluator, GivenJacobian given, Tangent start) {
            this.evaluator = evaluator;
            this.given = given;
            region = new DampedSteps(evaluator, start.sample());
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
                                        LAST_PROMISE * value,
                                        evaluator.settings().negligible(value))
                        || isResolved(value);
                if (isLast) {
                    evaluator.incumbent().claim();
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
                evaluator.finishIteration(trial.isFree() && given.isBorneOut());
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
                evaluator.incumbent().claim();
            }
            return region.isDegenerate() ? End.DEGENERATE : End.DOUBT;
        }

        private End judge() {
            evaluator.incumbent().claim();
            double value = region.iterate().value();
            if (region.isDegenerate() && value > 1e-12 * firstValue) {
                return End.DEGENERATE;
            }
            boolean isBeaten = evaluator.incumbent().sample().value() < (1 - NEARLY_DONE) * value;
            return !isBeaten && (given.isBorneOut() || given.check(tangent)) ? End.MINIMUM : End.DOUBT;
        }
    }
}
