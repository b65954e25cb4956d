package dev.chorda.hipparchus;

import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.StartFailedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.util.Incrementor;
import org.jspecify.annotations.Nullable;

/**
 * What every adapter does, whatever its supertype: it keeps Chorda's own optimization data, runs the core, and turns
 * each ending into the return or the exception that Hipparchus's callers expect.
 */
final class Bridge {
    private NoiseLevel noiseLevel = NoiseLevel.UNKNOWN;
    private OnBudget onBudget = OnBudget.DEFAULT;
    private List<RunSetup> runSetups = List.of();
    private List<ProblemSetup> problemSetups = List.of();
    private boolean hasSetup;
    private @Nullable Result result;

    /** Takes Chorda's own data. Call it before Hipparchus parses, which would blame crossed bounds on the start. */
    void parse(OptimizationData... data) {
        result = null;
        for (OptimizationData item : data) {
            if (item instanceof NoiseLevel level) {
                noiseLevel = level;
            } else if (item instanceof OnBudget choice) {
                onBudget = choice;
            } else if (item instanceof SimpleBounds bounds && bounds.getLower().length == bounds.getUpper().length) {
                Errors.checked(() -> Problem.builder().bounds(bounds.getLower(), bounds.getUpper()));
            }
        }
        runSetups = allOf(RunSetup.class, data, runSetups);
        hasSetup = Collections.frequency(runSetups, RunSetup.NONE) < runSetups.size();
        problemSetups = allOf(ProblemSetup.class, data, problemSetups);
    }

    void copyData(Bridge other) {
        noiseLevel = other.noiseLevel;
        onBudget = other.onBudget;
        runSetups = other.runSetups;
        hasSetup = other.hasSetup;
        problemSetups = other.problemSetups;
    }

    private static <T> List<T> allOf(Class<T> kind, OptimizationData[] data, List<T> earlier) {
        List<T> found = new ArrayList<>();
        for (OptimizationData item : data) {
            if (kind.isInstance(item)) {
                found.add(kind.cast(item));
            }
        }
        return found.isEmpty() ? earlier : found;
    }

    /** Returns whether the function may be called on other threads, or not at all, so that it must not count. */
    boolean mayEvaluateElsewhere() {
        return hasSetup;
    }

    /**
     * Sets a counter to the core's count. Merely adding one would be wrong, since a run with a journal counts anew when
     * it gives up a replay.
     */
    static void follow(Incrementor counter, long count) {
        if (count < counter.getCount()) {
            counter.reset();
        }
        counter.increment((int) Math.min(count, counter.getMaximalCount()) - counter.getCount());
    }

    /** Returns the nearest point within bounds. */
    static double[] clamped(double[] point, double[] lower, double[] upper) {
        double[] inside = new double[point.length];
        Arrays.setAll(inside, i -> Math.max(lower[i], Math.min(upper[i], point[i])));
        return inside;
    }

    /** Returns a problem with a start and bounds as Hipparchus's getters give them, and no function yet. */
    static Problem.Builder problem(double @Nullable [] start, double @Nullable [] lower, double @Nullable [] upper) {
        if (start == null) {
            throw Errors.invalid("there is no start point; pass an InitialGuess");
        }
        Problem.Builder problem = Problem.builder().start(start);
        if (lower == null && upper == null) {
            return problem;
        }
        SimpleBounds none = SimpleBounds.unbounded(start.length); // A subclass may override only one getter.
        return Errors.checked(
                () -> problem.bounds(lower == null ? none.getLower() : lower, upper == null ? none.getUpper() : upper));
    }

    /**
     * Runs the solver, and returns only a result that may stand as an answer.
     *
     * @param options the adapter's own options, which the caller's data then override
     * @param budgetIsNormal whether the replaced class returns its best when the budget is spent
     */
    Result run(
            Solver solver,
            Problem.Builder problem,
            RunOptions.Builder options,
            int maxEvaluations,
            int maxIterations,
            boolean budgetIsNormal) {
        result = null;
        Problem checkedProblem = Errors.checked(() -> complete(problem));
        if (maxEvaluations == 0) {
            throw Errors.limitUnset("pass a MaxEval, or set maxEvaluations in a least-squares problem's builder");
        }
        RunOptions checkedOptions = Errors.checked(() -> complete(options, maxEvaluations, maxIterations));
        Result ended;
        try {
            ended = solver.minimize(checkedProblem, checkedOptions);
        } catch (IllegalArgumentException refusalOrOwn) { // The function's own exceptions pass unchanged.
            Errors.checked(() -> check(solver, checkedProblem));
            throw refusalOrOwn;
        } catch (StartFailedException failure) {
            throw new MathIllegalStateException(failure, LocalizedCoreFormats.SIMPLE_MESSAGE, failure.getMessage());
        }
        result = ended;
        requireAnswer(ended, budgetIsNormal);
        return ended;
    }

    private Problem complete(Problem.Builder builder) {
        problemSetups.forEach(item -> item.setup.accept(builder));
        return builder.build();
    }

    private static Problem check(Solver solver, Problem problem) {
        solver.check(problem);
        return problem;
    }

    private RunOptions complete(RunOptions.Builder options, int maxEvaluations, int maxIterations) {
        if (!Double.isNaN(noiseLevel.getStandardDeviation())) {
            options.noiseLevel(noiseLevel.getStandardDeviation());
        }
        runSetups.forEach(item -> item.setup.accept(options));
        // Hipparchus's own limits hold whatever a setup says, unless they are its "unlimited".
        if (maxEvaluations < Integer.MAX_VALUE) {
            options.maxEvaluations(maxEvaluations);
        }
        if (maxIterations < Integer.MAX_VALUE) {
            options.maxIterations(maxIterations);
        }
        return options.build();
    }

    private void requireAnswer(Result ended, boolean budgetIsNormal) {
        boolean bestWillDo = onBudget == OnBudget.RETURN_BEST;
        switch (ended.termination()) {
            case BUDGET_SPENT -> {
                if (!(bestWillDo || budgetIsNormal || ended.metStoppingTest())) {
                    throw Errors.limitReached(ended.evaluations());
                }
            }
            case ITERATION_LIMIT -> {
                if (!(bestWillDo || ended.metStoppingTest())) {
                    throw Errors.limitReached(ended.iterations());
                }
            }
            case INTERRUPTED, TOO_MANY_FAILURES -> {
                if (!bestWillDo) {
                    throw Errors.failed(ended.message() + "; getResult() holds the best point so far");
                }
            }
            default -> {}
        }
        // A returned pair has no status, so it must never hold an infeasible or unevaluated point.
        if (!ended.isFeasible() || Double.isNaN(ended.value())) {
            throw Errors.failed(ended.message());
        }
    }

    Result result() {
        if (result == null) {
            throw Errors.failed("there is no result: call optimize first, and see that it did not fail");
        }
        return result;
    }
}
