package dev.chorda.internal.method.fibo;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import dev.chorda.internal.numerics.subproblem.Feasibility;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.numerics.subproblem.Quadratic;
import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.internal.numerics.subproblem.Step;
import dev.chorda.internal.numerics.subproblem.StepSolver;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolver;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Steps that end feasible. It trusts no solver: each answer is checked against the user's own constraints. */
final class FeasibleSteps implements StepSolver {
    /** An answer may overshoot the trust region by this factor, since the radius is only a guess. */
    private static final double OVERSHOOT = 1.05;

    /** Rejections in a row after which the outside solver sits out some subproblems. */
    private static final int PATIENCE = 8;

    /** With more variables each iteration of an outside solver is dear, so it starts at the shortcut's step. */
    private static final int LARGEST_COLD_START = 50;

    private final Context context;
    private final Feasibility feasibility;
    private final LinearShortcut shortcut;
    private final @Nullable NlpSolver outsideSolver;
    private ScaledSubproblem.@Nullable Centre lastCentre;
    private double[] multipliers;
    private double regionMultiplier;
    private int rejectionsInARow;
    private int pause;

    private double confirmedRadius = Double.POSITIVE_INFINITY;

    FeasibleSteps(Context context, Feasibility feasibility, @Nullable NlpSolver outsideSolver) {
        this.context = context;
        this.feasibility = feasibility;
        this.outsideSolver = outsideSolver;
        this.shortcut = new LinearShortcut(context.space(), feasibility);
        this.multipliers = new double[feasibility.constraints.count()];
    }

    @Override
    public Step solve(Quadratic quadratic, double[] centre, Metric metric, double radius, @Nullable HalfSpace wall) {
        context.evaluator().checkInterruption();
        Step quick = outsideSolver == null || centre.length > LARGEST_COLD_START
                ? shortcut.solve(quadratic, linearizedAt(centre), metric, radius, wall)
                : null;
        // A short step may be stuck in a degenerate corner, so SQP has the last word, once at each scale of the radius.
        boolean confirmed = radius > confirmedRadius / 5;
        if (outsideSolver == null && quick != null && (quick.length() > radius / 10 || confirmed)) {
            context.findings().recordSubproblem(false);
            return quick;
        }

        confirmedRadius = radius;
        ScaledSubproblem problem =
                scaled(quadratic, centre, metric, radius, wall).startingFrom(multipliers);
        if (outsideSolver != null && quick != null) {
            problem.startAt(quick.end(), regionMultiplier);
        }
        NlpSolution solution = outsideSolver == null ? null : askOutside(outsideSolver, problem);
        context.findings().recordSubproblem(outsideSolver != null && solution == null);
        if (solution == null) {
            solution = Sqp.solve(problem);
            if (!isAcceptable(problem, solution)) {
                return new Step(centre, 0, 0, 0);
            }
        }
        multipliers = problem.multipliers(solution.multipliers());
        regionMultiplier = solution.multipliers()[multipliers.length];
        context.claim(Claim.pricing(multipliers));
        double[] answer = solution.point();
        return new Step(problem.point(answer), radius * problem.length(answer), problem.decrease(answer), 0);
    }

    /**
     * Returns a checked answer, or null. A solver is slowest when it fails, so one that keeps failing is asked less.
     */
    private @Nullable NlpSolution askOutside(NlpSolver solver, ScaledSubproblem problem) {
        if (pause > 0) {
            pause--;
            return null;
        }
        NlpSolution solution = solver.solve(problem);
        if (isAcceptable(problem, solution) && problem.isNearlyOptimal(solution.point(), solution.multipliers())) {
            rejectionsInARow = 0;
            return solution;
        }
        int excess = Math.max(0, ++rejectionsInARow - PATIENCE);
        pause = excess * excess;
        return null;
    }

    private boolean isAcceptable(ScaledSubproblem problem, NlpSolution solution) {
        double[] answer = solution.point();
        return solution.status() != NlpSolution.Status.FAILED
                && answer.length == context.dimension()
                && solution.multipliers().length == problem.constraintLower().length
                && Vectors.isFinite(answer)
                && Vectors.isFinite(solution.multipliers())
                && problem.length(answer) <= OVERSHOOT
                && feasibility.admitsIterate(feasibility.constraints.values(problem.point(answer)));
    }

    /** Returns the point within the inequalities that is nearest to centre + step, or null if it finds none. */
    double @Nullable [] nearestInside(double[] centre, double[] step, Metric metric) {
        double[] gradient = step.clone();
        Vectors.scale(-1, gradient);
        Quadratic distance = new DenseQuadratic(gradient, Matrices.identity(step.length));
        ScaledSubproblem problem =
                scaled(distance, centre, metric, 2 * Vectors.norm(step), null).withoutEqualities();
        double[] point = problem.point(Sqp.solve(problem).point());
        return feasibility.constraints.satisfiesInequalities(feasibility.constraints.values(point)) ? point : null;
    }

    private ScaledSubproblem scaled(
            Quadratic quadratic, double[] centre, Metric metric, double radius, @Nullable HalfSpace wall) {
        return new ScaledSubproblem(
                context.space(), feasibility, quadratic, linearizedAt(centre), metric, radius, wall);
    }

    private ScaledSubproblem.Centre linearizedAt(double[] centre) {
        if (lastCentre == null || !Arrays.equals(lastCentre.point(), centre)) {
            lastCentre = new ScaledSubproblem.Centre(
                    centre, feasibility.constraints.values(centre), feasibility.constraints.jacobian(centre));
        }
        return lastCentre;
    }
}
