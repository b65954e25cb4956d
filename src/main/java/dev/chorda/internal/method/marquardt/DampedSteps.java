package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.numerics.difference.Partial;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.RadiusRule;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The iterate, its linear model and the radius within which that is trusted. Lengths are measured by the longest that
 * each column of the Jacobian has been (Moré, 1978), so that the variables' units do not matter.
 */
final class DampedSteps {
    /** The factor on the sum of squares that a step with a new Jacobian can be expected to bring. */
    private static final double JACOBIAN_GAIN = 0.03;

    /**
     * A step that was tried, from where, and how its decrease compared with the predicted one.
     *
     * @param isWhole whether the radius left it its full length
     * @param error for a poor step, the distance of the residuals at its end from those of the model; otherwise NaN
     */
    record Trial(Sample origin, double[] step, double predicted, double ratio, boolean isWhole, double error) {
        boolean accepted() {
            return ratio >= 1e-4;
        }

        boolean isGood() {
            return ratio >= RADIUS.good();
        }

        /** Returns whether it went to the minimum of a model that proved fair, so that its size is evidence. */
        boolean isFree() {
            return isWhole && ratio >= RADIUS.poor();
        }
    }

    /** As a share of each variable's size. A step of the whole size can wipe a parameter out. */
    private static final double FIRST_RADIUS = 0.5;

    /**
     * Remembering a column's length keeps its parameter from drifting to where it has no effect. But after a far start
     * the memory would freeze it. So beyond this many times the present length, the memory fades as the residuals have.
     */
    private static final double LONGEST_MEMORY = 1e3;

    /** Moré's numbers, and a bolder growth after a step that was predicted to a hundredth. */
    private static final RadiusRule RADIUS = new RadiusRule(-1, 0.25, 0.75, 0.5, 0.25, 2, 2.5, 0.01, 1);

    /** Of the sum of squares: a step that promises less is too short for curvature to be what spoils it. */
    private static final double LEAST_WORTH_BENDING = 1e-8;

    /** A step whose ratio is this near to 1 leaves at most the square of this share of its gain. */
    private static final double CLOSE_PREDICTION = 0.1;

    /** Of the residuals' length: a parameter whose whole size changes them by less has lost its effect. */
    private static final double NO_EFFECT = 1e-10;

    /**
     * Of the residuals' length: a parameter whose whole size does less is not measured by its own column, which would let
     * one step take it millions of sizes away. Differences hardly see so faint an effect, but true derivatives do.
     */
    private static final double FAINT_EFFECT = 1e-6;

    private static final LinearModel NO_MODEL = new LinearModel(new double[][] {{0}}, new double[] {1});

    private final Context context;
    private final double[] lengths;
    private final double[] longestColumns;
    private final Consumer<double[]> anticipation;
    private final double firstValue;
    private Sample iterate;
    private LinearModel model;
    private double radius = Double.NaN;
    private SecondOrderTerm secondOrder;
    private boolean emptyColumn;
    private double lastRatio;

    /** Whether the Jacobian is the caller's. Its first radius is bold, and so must be able to shrink fast. */
    private boolean isAnalytic;

    /** The Gauss-Newton step of this model from this iterate, once it has been asked for. */
    private double @Nullable [] wholeStep;

    private double wholeDecrease;

    /** Takes whom to tell of each trial point before it is evaluated. */
    DampedSteps(Context context, Sample start, Consumer<double[]> anticipation) {
        this.anticipation = anticipation;
        this.context = context;
        iterate = start;
        longestColumns = new double[context.dimension()];
        lengths = new double[longestColumns.length];
        firstValue = start.value() + Double.MIN_NORMAL;
        secondOrder = new SecondOrderTerm(longestColumns.length);
        model = NO_MODEL;
    }

    Sample iterate() {
        return iterate;
    }

    void moveTo(Sample sample) {
        iterate = sample;
        wholeStep = null;
    }

    /** Forgets the scales and the radius, which came from Jacobians that may have been wrong. */
    void reset() {
        Arrays.fill(longestColumns, 0);
        radius = Double.NaN;
        secondOrder = new SecondOrderTerm(longestColumns.length);
    }

    /** Takes differences at the iterate. Only those of exact residuals can show the second-order term. */
    void linearize(Partial[] partials, boolean exact) {
        double[][] columns = new double[partials.length][];
        double rounding = Vectors.EPSILON * Math.sqrt(iterate.value());
        emptyColumn = false;
        for (int i = 0; i < columns.length; i++) {
            columns[i] = partials[i].values();
            emptyColumn |= !(Vectors.norm(columns[i]) * partials[i].interval() > 1e3 * rounding);
        }
        adopt(columns, exact);
    }

    /** Takes true derivatives at the iterate. */
    void linearize(double[][] columns) {
        isAnalytic = true;
        adopt(columns, true);
        emptyColumn = false;
        for (int i = 0; i < columns.length; i++) {
            double effect = lengths[i] * Math.max(1, Math.abs(iterate.point()[i]));
            emptyColumn |= !(effect > NO_EFFECT * Math.sqrt(iterate.value()));
        }
    }

    /** Makes the model of a Jacobian, and records that as the run's. */
    private void adopt(double[][] columns, boolean exact) {
        int n = columns.length;
        double fall = Math.min(1, Math.sqrt(iterate.value() / firstValue));
        double[] scales = new double[n];
        for (int i = 0; i < n; i++) {
            lengths[i] = Vectors.norm(columns[i]);
            longestColumns[i] = Math.max(longestColumns[i], lengths[i]);
            scales[i] = Math.min(longestColumns[i], Math.max(fall * longestColumns[i], LONGEST_MEMORY * lengths[i]));
        }
        double longest = Vectors.maxNorm(scales);
        for (int i = 0; i < n; i++) {
            boolean isFaint = isAnalytic
                    && context.space().start()[i] != 0
                    && scales[i] * Math.max(1, Math.abs(iterate.point()[i]))
                            < FAINT_EFFECT * Math.sqrt(iterate.value());
            scales[i] = scales[i] > 0 && !isFaint ? scales[i] : longest > 0 ? longest : 1;
        }
        // While Gauss-Newton's own predictions hold, the term is too small to be worth learning.
        boolean isIdle = isAnalytic && model.isLinear() && Math.abs(lastRatio - 1) < CLOSE_PREDICTION;
        double[][] term = exact ? secondOrder.after(iterate, columns, !isIdle) : null;
        model = new LinearModel(columns, scales, term, isAnalytic);
        wholeStep = null;
        if (Double.isNaN(radius)) {
            radius = FIRST_RADIUS * model.length(Vectors.of(n, i -> Math.max(1, Math.abs(iterate.point()[i]))));
        }
        Space space = context.space();
        double[] z = iterate.point();
        context.findings()
                .recordJacobian(() -> Arrays.stream(Matrices.transpose(columns))
                        .map(row -> space.gradientToUser(z, row))
                        .toArray(double[][]::new));
    }

    /** Makes the radius a multiple of the iterate's length, or that number itself at the origin, as MINPACK does. */
    void widenTo(double multiple) {
        double length = model.length(iterate.point());
        radius = length > 0 ? multiple * length : Math.max(radius, multiple);
    }

    /** Returns whether some variable changed the residuals by so little that rounding may have hidden its effect. */
    boolean hasEmptyColumn() {
        return emptyColumn;
    }

    /** Returns whether true derivatives show a variable to have no effect, or none that others do not have too. */
    boolean isDegenerate() {
        return emptyColumn || model.isSingular();
    }

    /** Returns whether a step is within a tolerance in every variable, or within its rounding. */
    boolean isNegligible(double[] step, double tolerance) {
        double[] z = iterate.point();
        for (int i = 0; i < z.length; i++) {
            if (Math.abs(step[i])
                    > tolerance * context.space().accuracyUnit(i) + 4 * Vectors.EPSILON * Math.abs(z[i])) {
                return false;
            }
        }
        return true;
    }

    double[] gaussNewtonStep() {
        if (wholeStep == null) {
            wholeStep = step(model, iterate.responses(), Double.POSITIVE_INFINITY);
            wholeDecrease = model.decrease(iterate.responses(), wholeStep);
        }
        return wholeStep;
    }

    /** Returns the decrease that the model promises within the bounds, however far away. */
    double promise() {
        gaussNewtonStep();
        return wholeDecrease;
    }

    private double[] step(LinearModel from, double[] residuals, double limit) {
        Space space = context.space();
        double[] x = iterate.point();
        return from.step(residuals, limit, Vectors.plus(space.lower(), -1, x), Vectors.plus(space.upper(), -1, x));
    }

    private Sample evaluateAfter(double[] step) {
        double[] point = Vectors.plus(iterate.point(), 1, step);
        anticipation.accept(point);
        return context.evaluator().sampler().evaluate(point);
    }

    /** Tries a step, resizes the region, and moves if the step was good. Slack is added to both sides of the ratio. */
    Trial tryStep(double slack) {
        Sample origin = iterate;
        boolean isWhole = model.length(gaussNewtonStep()) <= 1.1 * radius;
        double[] step = isWhole ? gaussNewtonStep() : step(model, origin.responses(), radius);
        double predicted = isWhole ? promise() : model.decrease(origin.responses(), step);
        if (!(predicted > 0)) {
            return new Trial(origin, new double[step.length], 0, 0, false, 0);
        }
        Sample sample = evaluateAfter(step);
        double error = sample.failed() || sample.value() < origin.value() - RADIUS.poor() * predicted
                ? Double.NaN
                : Math.sqrt(Vectors.squaredDistance(
                        sample.responses(), Vectors.plus(origin.responses(), 1, model.change(step))));
        if (model.isLinear()
                && !isWild(sample)
                && predicted > LEAST_WORTH_BENDING * origin.value()
                && origin.value() - sample.value() + slack < RADIUS.good() * predicted) {
            sample = bend(step, sample, predicted);
        }
        double ratio = sample.failed() ? -1 : (origin.value() - sample.value() + slack) / (predicted + slack);
        lastRatio = ratio;
        double length = model.length(step);
        radius = isAnalytic && isWild(sample) ? Math.min(radius, length) / 10 : RADIUS.next(radius, length, ratio);
        Trial trial = new Trial(origin, step, predicted, ratio, isWhole, error);
        if (trial.accepted()) {
            moveTo(sample);
        }
        return trial;
    }

    /** Returns whether a step has failed or made the residuals ten times as long, so that the model has said nothing of it. */
    private boolean isWild(Sample end) {
        return !(end.value() <= 100 * iterate.value());
    }

    /**
     * Follows a curved valley: the model's error at the end of a step shows the residuals' curvature along it, and
     * solving again with that error added bends the step to match. It costs one evaluation, if it promises enough.
     */
    private Sample bend(double[] step, Sample straight, double predicted) {
        double[] shifted = Vectors.plus(straight.responses(), -1, model.change(step));
        double[] bent = step(model, shifted, Math.min(radius, 1.5 * model.length(step)));
        double[] expected = Vectors.plus(shifted, 1, model.change(bent));
        double value = Vectors.dot(expected, expected);
        if (value > Math.min(straight.value(), iterate.value()) - predicted / 4
                || model.length(Vectors.plus(bent, -1, step)) > model.length(step)) {
            return straight;
        }
        Sample sample = evaluateAfter(bent);
        return sample.value() < straight.value() ? sample : straight;
    }

    /** Puts off the next Jacobian, at one evaluation a step, for as long as Broyden's updates make fast progress. */
    void followWithSecantSteps(Trial first) {
        Sample origin = first.origin();
        LinearModel secant = model;
        // A Jacobian and its step cost n + 1 evaluations, so a secant step need only gain that share as much.
        double needed = StrictMath.pow(
                JACOBIAN_GAIN,
                1.0
                        / Math.max(
                                1,
                                (1.0 + longestColumns.length)
                                        / context.evaluator().workers()));
        for (int k = 0; k < 2 * longestColumns.length && iterate.value() < needed * origin.value(); k++) {
            secant = secant.updated(
                    Vectors.plus(iterate.point(), -1, origin.point()),
                    Vectors.plus(iterate.responses(), -1, origin.responses()));
            double[] step = step(secant, iterate.responses(), radius);
            boolean resolved = Vectors.maxNorm(step) < 1e-10 * Vectors.maxNorm(iterate.point());
            if (resolved || !(secant.decrease(iterate.responses(), step) > (1 - needed) * iterate.value())) {
                return;
            }
            origin = iterate;
            Sample sample = evaluateAfter(step);
            moveTo(sample.value() < origin.value() ? sample : origin);
            if (origin.value() - sample.value() > RADIUS.good() * secant.decrease(origin.responses(), step)) {
                radius = Math.max(radius, 2 * secant.length(step));
            }
        }
    }
}
