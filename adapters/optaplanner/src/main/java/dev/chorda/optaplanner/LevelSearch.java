package dev.chorda.optaplanner;

import dev.chorda.Constraint;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.StartFailedException;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.optaplanner.core.api.score.Score;
import org.optaplanner.core.impl.score.director.InnerScoreDirector;

/**
 * One run of a {@link ContinuousPhase}. It maximizes the score's levels in turn. A point that is worse at an earlier
 * level counts as a failed evaluation, unless signed constraints stand for that level. Whatever the method makes of
 * this, the best point by OptaPlanner's own order is what stays.
 */
final class LevelSearch<S, R extends Score<R>> {
    /** A violation of one rounding would lose to any feasible solution, so the search keeps this far inside. */
    private static final double MARGIN = 1e-8;

    private final InnerScoreDirector<S, R> director;
    private final ContinuousVariables<S> variables;
    private final @Nullable SignedConstraints<S> constraints;
    private final int hardLevels;
    private double[] bestPoint;
    private R bestScore;
    private long evaluations = 1;

    LevelSearch(
            InnerScoreDirector<S, R> director,
            ContinuousVariables<S> variables,
            @Nullable SignedConstraints<S> constraints) {
        this.director = director;
        this.variables = variables;
        this.constraints = constraints;
        hardLevels = director.getScoreDefinition().getFeasibleLevelsSize();
        bestPoint = variables.values();
        variables.assign(bestPoint);
        bestScore = director.calculateScore();
    }

    void run(Solver method, long budget, BooleanSupplier mustStop) {
        int levels = director.getScoreDefinition().getLevelsSize();
        try {
            for (int level = firstLevel();
                    level < levels && evaluations < budget && !mustStop.getAsBoolean();
                    level++) {
                boolean isHard = level < hardLevels;
                if (!isHard || bestScore.toLevelDoubles()[level] < 0) {
                    // Later levels get what this one leaves, and at least their share.
                    RunOptions.Builder options = RunOptions.builder()
                            .maxEvaluations(Math.max(1, (budget - evaluations) / (levels - level)))
                            .feasibilityTolerance(MARGIN / 2)
                            .stopWhen(progress -> mustStop.getAsBoolean());
                    maximize(method, level, isHard ? options.targetValue(0) : options);
                }
            }
        } finally {
            variables.assign(bestPoint);
        }
    }

    private int firstLevel() {
        return constraints == null
                ? 0
                : Math.min(hardLevels, director.getScoreDefinition().getLevelsSize() - 1);
    }

    private void maximize(Solver method, int level, RunOptions.Builder options) {
        double[] lower = variables.lower();
        double[] upper = variables.upper();
        double[] start = new double[lower.length];
        double[] scales = new double[lower.length];
        Arrays.setAll(start, i -> Math.max(lower[i], Math.min(upper[i], bestPoint[i])));
        Arrays.setAll(scales, i -> Math.max(Double.MIN_NORMAL, (upper[i] - lower[i]) / 10));
        double[] floor = bestScore.toLevelDoubles();
        Problem.Builder problem = Problem.builder()
                .objective(x -> levelAt(x, level, floor))
                .maximize()
                .start(start)
                .bounds(lower, upper)
                .scales(scales);
        if (constraints != null) {
            problem.constraint(inside(constraints));
        }
        try {
            method.minimize(problem.build(), options.build());
        } catch (StartFailedException worseAtAnEarlierLevel) {
            // The start had to be moved into its ranges or the constraints, and lost by it. The solution stays.
        }
    }

    private Constraint inside(SignedConstraints<S> signed) {
        double[] lower = new double[signed.values(director.getWorkingSolution()).length];
        double[] upper = new double[lower.length];
        Arrays.fill(lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(upper, -MARGIN);
        return Constraint.between(
                x -> {
                    variables.assign(x);
                    return signed.values(director.getWorkingSolution());
                },
                lower,
                upper);
    }

    private double levelAt(double[] x, int level, double[] floor) {
        variables.assign(x);
        R score = director.calculateScore();
        evaluations++;
        if (score.compareTo(bestScore) > 0) {
            bestScore = score;
            bestPoint = x;
        }
        double[] levels = score.toLevelDoubles();
        boolean holds = Arrays.compare(levels, firstLevel(), level, floor, firstLevel(), level) >= 0;
        return holds ? levels[level] : Double.NaN;
    }
}
