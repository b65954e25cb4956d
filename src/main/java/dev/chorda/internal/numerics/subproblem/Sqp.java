package dev.chorda.internal.numerics.subproblem;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DualQp.Solution;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import dev.chorda.spi.NlpSolver;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Trust-region SQP. A rejected step costs one evaluation and no derivatives, which suits both its users. It asks for
 * derivatives only at the start and at accepted points. Under noise its reduction ratio is relaxed as in Sun and
 * Nocedal (arXiv 2201.00973), and it goes on until the problem's {@link Nlp#proceed} ends it.
 */
public final class Sqp {
    /** Second-order corrections to one step. */
    private static final int MAX_CORRECTIONS = 2;

    private static final double ACCEPTANCE_RATIO = 1e-2;

    /** Its derivatives are exact, so the radius keeps its length and grows fast. */
    private static final RadiusRule RADIUS = new RadiusRule(0, 0.25, 0.7, 0.5, 0.3, 3, 3, 0, 1);

    /** With this many noise bounds on both sides of the ratio, noise alone cannot make a step poor. */
    private static final double RELAXATION = 3;

    /** A point where the violation is stationary may be a saddle, such as the centre of a sphere to be reached. */
    private static final int MAX_KICKS = 3;

    private final Nlp problem;
    private final @Nullable NlpSolver quadraticSolver;
    private final int constraintCount;
    private final boolean noisy;
    private final Curvature curvature;
    private final Merit merit;
    private Linearization at;
    private double radius;

    /** Those of the constraints, then those of the bounds. */
    private double[] multipliers;

    private @Nullable ConvexModel model;
    private @Nullable Restoration restoration;
    private Point best;
    private int kicks;
    private double predicted;

    private Sqp(Nlp problem, Point start, @Nullable NlpSolver quadraticSolver) {
        this.quadraticSolver = quadraticSolver;
        this.problem = problem;
        constraintCount = start.violations().length;
        noisy = Vectors.maxNorm(problem.noise()) > 0;
        radius = problem.firstStep();
        at = new Linearization(problem, start);
        curvature = new Curvature(at, radius);
        merit = new Merit(at);
        multipliers = Arrays.copyOf(problem.startMultipliers(), constraintCount + start.x().length);
        best = start;
    }

    /** Returns about how many numbers a solve holds, for this many variables and functions. */
    public static double doublesNeeded(int n, double functions) {
        return (10.0 * n + (14 + Math.min(2.0 * n, Curvature.MAX_SECANTS)) * functions) * n;
    }

    /** Serves as an {@link NlpSolver}. If it ends unsolved, it returns the best point that it saw. */
    public static NlpSolution solve(Nlp problem) {
        return solve(problem, null);
    }

    /** Does the same, with another solver for the convex quadratic subproblems if one is given. */
    public static NlpSolution solve(Nlp problem, @Nullable NlpSolver quadraticSolver) {
        Point start = Point.evaluate(problem, problem.start().clone());
        return start.failed()
                ? NlpSolution.of(Status.FAILED, start.x(), problem.startMultipliers())
                : new Sqp(problem, start, quadraticSolver).run();
    }

    private NlpSolution run() {
        Status ending = null;
        for (int iteration = 0; ending == null && iteration < problem.maxIterations(); iteration++) {
            if (model == null) {
                model = new ConvexModel(at, curvature.at(1, multipliers), multipliers, quadraticSolver);
            }
            boolean onlyFeasibility = Vectors.maxNorm(at.gradient()) == 0 && !at.point.isFeasible(problem);
            Solution solution = onlyFeasibility ? null : model.solve(at.point.values(), radius);
            if (!onlyFeasibility && model.hasBrokenDown()) {
                return NlpSolution.of(Status.FAILED, best.x(), constraintMultipliers());
            }
            ending = solution == null ? restore() : improve(model, solution);
            if (ending == null && !problem.proceed(at.point.x(), constraintMultipliers(), predicted)) {
                return NlpSolution.of(Status.UNFINISHED, at.point.x(), constraintMultipliers());
            }
        }
        Point answer = ending == Status.SOLVED ? at.point : best;
        return NlpSolution.of(ending == null ? Status.UNFINISHED : ending, answer.x(), constraintMultipliers());
    }

    private double[] constraintMultipliers() {
        return Arrays.copyOf(multipliers, constraintCount);
    }

    /** Tries the subproblem's step. Returns the ending, or null to go on. */
    private @Nullable Status improve(ConvexModel quadratic, Solution solution) {
        restoration = null;
        double[] step = solution.step();
        double length = at.length(step);
        multipliers = solution.multipliers();
        merit.follow(multipliers);
        predicted = predictedDecrease(quadratic, step);
        double slack = RELAXATION * merit.noiseBound(at);
        boolean feasible = at.point.isFeasible(problem);
        if (!noisy && feasible && (isNegligible(step) || predicted <= slack)) {
            return length < radius / 2 || !isNegligible(step) ? Status.SOLVED : Status.UNFINISHED;
        }
        Point trial = evaluateAfter(step);
        merit.notice(at, trial, step);
        predicted = predictedDecrease(quadratic, step);
        trial = correct(quadratic, trial, slack);
        double ratio = (merit.of(at.point) - merit.of(trial) + slack) / (Math.max(0, predicted) + slack);
        ratio = merit.strays(at.point, trial) ? -1 : ratio;
        radius = RADIUS.next(radius, length, ratio);
        if (ratio >= ACCEPTANCE_RATIO) {
            moveTo(trial);
        }
        return radius < Vectors.EPSILON ? Status.UNFINISHED : null;
    }

    private double predictedDecrease(ConvexModel quadratic, double[] step) {
        double[] remaining = Point.violations(problem, at.valuesAfter(step));
        return merit.penalty(at.point.violations()) - merit.penalty(remaining) - quadratic.change(step);
    }

    /** Bends a step that curved constraints have spoiled, by solving again with their errors at the trial added. */
    private Point correct(ConvexModel quadratic, Point first, double slack) {
        Point trial = first;
        for (int corrections = 0; corrections < MAX_CORRECTIONS && !trial.failed(); corrections++) {
            double decrease = merit.of(at.point) - merit.of(trial) + slack;
            double penalty = merit.penalty(trial.violations());
            if (decrease >= RADIUS.good() * predicted || penalty < (predicted - decrease) / 4) {
                break;
            }
            double[] step = Vectors.plus(trial.x(), -1, at.point.x());
            double[] errors = Vectors.plus(trial.values(), -1, at.valuesAfter(step));
            Solution bent = quadratic.solve(Vectors.plus(at.point.values(), 1, errors), radius);
            if (bent == null || at.length(Vectors.plus(bent.step(), -1, step)) > at.length(step)) {
                break;
            }
            Point corrected = evaluateAfter(bent.step());
            if (!(merit.of(corrected) < merit.of(trial))) {
                break;
            }
            trial = corrected;
        }
        return trial;
    }

    /** Takes a step towards feasibility alone. Returns the ending, or null to go on. */
    private @Nullable Status restore() {
        restoration = restoration == null || restoration.isStale(at.point) ? new Restoration(at) : restoration;
        predicted = Double.POSITIVE_INFINITY;
        Restoration.ElasticStep elastic = restoration.step(at, curvature, radius);
        double[] step = elastic.step();
        double before = restoration.measure(at.point.violations());
        double promised = before - elastic.measure();
        if ((isNegligible(step) && at.point.isFeasible(problem))
                || promised <= 1e-8 * before
                || radius < 1e-4 * problem.tolerance()) {
            return at.point.isFeasible(problem) ? Status.UNFINISHED : kick();
        }
        double[] noise = Arrays.copyOfRange(problem.noise(), 1, constraintCount + 1);
        Arrays.setAll(noise, i -> at.point.violations()[i] > 0 ? noise[i] : 0);
        double slack = RELAXATION * restoration.measure(noise);
        Point trial = evaluateAfter(step);
        double ratio =
                trial.failed() ? -1 : (before - restoration.measure(trial.violations()) + slack) / (promised + slack);
        radius = RADIUS.next(radius, at.length(step), ratio);
        if (ratio >= ACCEPTANCE_RATIO) {
            moveTo(trial);
        }
        return null;
    }

    private @Nullable Status kick() {
        if (best.isFeasible(problem) || ++kicks > MAX_KICKS) {
            return best.isFeasible(problem) ? Status.UNFINISHED : Status.INFEASIBLE;
        }
        double[] step = new RandomSource(kicks).direction(at.point.x().length);
        Arrays.setAll(step, i -> step[i] * at.size(i) * kicks * problem.firstStep());
        Point trial = evaluateAfter(step);
        radius = problem.firstStep();
        restoration = null;
        if (!trial.failed()) {
            moveTo(trial);
        }
        return null;
    }

    private boolean isNegligible(double[] step) {
        for (int i = 0; i < step.length; i++) {
            if (Math.abs(step[i])
                    > problem.tolerance()
                            + 4 * Vectors.EPSILON * Math.abs(at.point.x()[i])) {
                return false;
            }
        }
        return true;
    }

    private Point evaluateAfter(double[] step) {
        Point trial = at.evaluateAfter(step);
        boolean better = best.isFeasible(problem)
                ? trial.isFeasible(problem) && trial.objective() < best.objective()
                : !trial.failed() && Vectors.maxNorm(trial.violations()) < Vectors.maxNorm(best.violations());
        best = better ? trial : best;
        return trial;
    }

    private void moveTo(Point trial) {
        at = new Linearization(problem, trial);
        curvature.learn(at);
        model = null;
    }
}
