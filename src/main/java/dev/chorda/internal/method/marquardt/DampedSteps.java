package dev.chorda.internal.method.marquardt;

import dev.chorda.internal.difference.Differences;
import dev.chorda.internal.difference.Partial;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The iterate, its linear model and the radius within which that is trusted. Lengths are measured by the longest that
 * each column of the Jacobian has been (Moré, 1978), so that the variables' units do not matter.
 */
final class DampedSteps {
    /** The factor on the sum of squares that a step with a new Jacobian can be expected to bring. */
    private static final double JACOBIAN_GAIN = 0.03;

    /** A step that was tried, from where, and how its decrease compared with the predicted one. */
    record Trial(Sample origin, double[] step, double predicted, double ratio) {
        boolean accepted() {
            return ratio >= 1e-4;
        }
    }

    /** As a share of each variable's size. A step of the whole size can wipe a parameter out. */
    private static final double FIRST_RADIUS = 0.5;

    /**
     * Remembering a column's length keeps its parameter from drifting to where it has no effect. But after a far start
     * the memory would freeze it. So beyond this many times the present length, the memory fades as the residuals have.
     */
    private static final double LONGEST_MEMORY = 1e3;

    private static final double POOR_RATIO = 0.25;
    private static final double GOOD_RATIO = 0.75;

    private final Evaluator evaluator;
    private final double[] longestColumns;
    private final double firstValue;
    private Sample iterate;
    private LinearModel model;
    private double radius = Double.NaN;
    private SecondOrderTerm secondOrder;
    private boolean emptyColumn;

    DampedSteps(Evaluator evaluator, Sample start) {
        this.evaluator = evaluator;
        iterate = start;
        longestColumns = new double[evaluator.dimension()];
        firstValue = start.value() + Double.MIN_NORMAL;
        secondOrder = new SecondOrderTerm(longestColumns.length);
        model = new LinearModel(new double[][] {{0}}, new double[] {1});
    }

    Sample iterate() {
        return iterate;
    }

    void moveTo(Sample sample) {
        iterate = sample;
    }

    /** Forgets the scales and the radius, which came from Jacobians that may have been wrong. */
    void reset() {
        Arrays.fill(longestColumns, 0);
        radius = Double.NaN;
        secondOrder = new SecondOrderTerm(longestColumns.length);
    }

    /**
     * Takes the Jacobian at the iterate, and records it as the run's. Only exact ones can show the second-order term.
     */
    void linearize(Partial[] partials, boolean exact) {
        double[][] columns = Arrays.stream(partials).map(Partial::values).toArray(double[][]::new);
        double[] lengths = Arrays.stream(columns).mapToDouble(Vectors::norm).toArray();
        double rounding = Vectors.EPSILON * Math.sqrt(iterate.value());
        emptyColumn = IntStream.range(0, lengths.length)
                .anyMatch(i -> !(lengths[i] * partials[i].interval() > 1e3 * rounding));
        double fall = Math.min(1, Math.sqrt(iterate.value() / firstValue));
        double[] scales = Vectors.of(lengths.length, i -> {
            longestColumns[i] = Math.max(longestColumns[i], lengths[i]);
            return Math.min(longestColumns[i], Math.max(fall * longestColumns[i], LONGEST_MEMORY * lengths[i]));
        });
        double longest = Vectors.maxNorm(scales);
        Arrays.setAll(scales, i -> scales[i] > 0 ? scales[i] : longest > 0 ? longest : 1);
        model = new LinearModel(columns, scales, exact ? secondOrder.after(iterate, columns) : null);
        if (Double.isNaN(radius)) {
            radius = FIRST_RADIUS
                    * model.length(Arrays.stream(iterate.point())
                            .map(z -> Math.max(1, Math.abs(z)))
                            .toArray());
        }
        double[][] rows = new double[iterate.responses().length][];
        Arrays.setAll(rows, j -> evaluator.space().gradientToUser(iterate.point(), Differences.gradient(partials, j)));
        evaluator.findings().recordJacobian(rows);
    }

    /** Returns whether some variable changed the residuals by so little that rounding may have hidden its effect. */
    boolean hasEmptyColumn() {
        return emptyColumn;
    }

    double[] gaussNewtonStep() {
        return step(model, iterate.responses(), Double.POSITIVE_INFINITY);
    }

    /** Returns the decrease that the model promises within the bounds, however far away. */
    double promise() {
        return model.decrease(iterate.responses(), gaussNewtonStep());
    }

    private double[] step(LinearModel from, double[] residuals, double limit) {
        Space space = evaluator.space();
        double[] x = iterate.point();
        return from.step(residuals, limit, Vectors.plus(space.lower(), -1, x), Vectors.plus(space.upper(), -1, x));
    }

    private Sample evaluateAfter(double[] step) {
        return evaluator.sampler().evaluate(Vectors.plus(iterate.point(), 1, step));
    }

    /** Tries a step, resizes the region, and moves if the step was good. Slack is added to both sides of the ratio. */
    Trial tryStep(double slack) {
        Sample origin = iterate;
        double[] step = step(model, origin.responses(), radius);
        double predicted = model.decrease(origin.responses(), step);
        if (!(predicted > 0)) {
            return new Trial(origin, new double[step.length], 0, 0);
        }
        Sample sample = evaluateAfter(step);
        if (model.isLinear() && origin.value() - sample.value() + slack < GOOD_RATIO * predicted) {
            sample = bend(step, sample, predicted);
        }
        double ratio = sample.failed() ? -1 : (origin.value() - sample.value() + slack) / (predicted + slack);
        double length = model.length(step);
        if (ratio >= GOOD_RATIO) {
            radius = Math.max(radius, 2 * length);
        } else if (ratio < POOR_RATIO) {
            radius = Math.min(radius, length) * (ratio > -1 ? 0.5 : 0.25);
        }
        Trial trial = new Trial(origin, step, predicted, ratio);
        iterate = trial.accepted() ? sample : origin;
        return trial;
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
        double needed = StrictMath.pow(JACOBIAN_GAIN, 1.0 / (1 + longestColumns.length));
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
            iterate = sample.value() < origin.value() ? sample : origin;
            if (origin.value() - sample.value() > GOOD_RATIO * secant.decrease(origin.responses(), step)) {
                radius = Math.max(radius, 2 * secant.length(step));
            }
        }
    }
}
