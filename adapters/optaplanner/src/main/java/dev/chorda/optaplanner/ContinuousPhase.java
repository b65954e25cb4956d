package dev.chorda.optaplanner;

import dev.chorda.Auto;
import dev.chorda.Fibo;
import dev.chorda.Problem;
import dev.chorda.Solver;
import dev.chorda.Solvers;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.optaplanner.core.api.score.director.ScoreDirector;
import org.optaplanner.core.config.phase.custom.CustomPhaseConfig;
import org.optaplanner.core.impl.phase.AbstractPhase;
import org.optaplanner.core.impl.phase.Phase;
import org.optaplanner.core.impl.phase.custom.CustomPhase;
import org.optaplanner.core.impl.phase.custom.CustomPhaseCommand;
import org.optaplanner.core.impl.phase.event.PhaseLifecycleListenerAdapter;
import org.optaplanner.core.impl.phase.scope.AbstractPhaseScope;
import org.optaplanner.core.impl.score.director.InnerScoreDirector;
import org.optaplanner.core.impl.solver.DefaultSolver;
import org.optaplanner.core.impl.solver.scope.SolverScope;

/**
 * An OptaPlanner phase that optimizes a solution's continuous planning variables against its own score: those of type
 * {@code Double} with a range from {@code ValueRangeFactory.createDoubleValueRange}. It keeps within the ranges, leaves
 * pinned entities alone, gives a variable with no value the middle of its range, and never leaves a worse solution.
 *
 * <pre>{@code
 * config.withPhases(localSearch, new ContinuousPhase<Plan>().withMaxEvaluations(2000).toPhaseConfig());
 * }</pre>
 *
 * <p>In XML it is a {@code customPhaseCommandClass}, and its setters are its {@code customProperties}.
 *
 * @param <S> the planning solution
 */
public final class ContinuousPhase<S> implements CustomPhaseCommand<S> {
    /** OptaPlanner tells a custom phase nothing of its solver, but runs it on the solver's thread. */
    private static final ThreadLocal<BooleanSupplier> SOLVER_HAS_ENDED = ThreadLocal.withInitial(() -> () -> false);

    private static final long EVALUATIONS_PER_VARIABLE = 500;

    private @Nullable Solver method;
    private @Nullable SignedConstraints<S> constraints;
    private long maxEvaluations;
    private @Nullable Duration timeLimit;

    /** Takes the defaults: Chorda's choice of method, and 500 score calculations for each variable. */
    public ContinuousPhase() {}

    /**
     * Makes every such phase of a solver end at the solver's own termination, such as its time limit, and at {@code
     * terminateEarly}. OptaPlanner itself checks those only before and after the phase.
     *
     * @return the solver
     */
    public static <S> org.optaplanner.core.api.solver.Solver<S> heed(org.optaplanner.core.api.solver.Solver<S> solver) {
        if (!(solver instanceof DefaultSolver<S> own)) {
            throw new IllegalArgumentException("the solver must come straight from SolverFactory.buildSolver()");
        }
        for (Phase<S> phase : own.getPhaseList()) {
            if (phase instanceof AbstractPhase<S> watched && phase instanceof CustomPhase) {
                watched.addPhaseLifecycleListener(new PhaseLifecycleListenerAdapter<>() {
                    @Override
                    public void phaseStarted(AbstractPhaseScope<S> scope) {
                        SOLVER_HAS_ENDED.set(() -> watched.getPhaseTermination().isPhaseTerminated(scope));
                    }

                    @Override
                    public void phaseEnded(AbstractPhaseScope<S> scope) {
                        SOLVER_HAS_ENDED.remove();
                    }

                    @Override
                    public void solvingError(SolverScope<S> scope, Exception exception) {
                        SOLVER_HAS_ENDED.remove();
                    }
                });
            }
        }
        return solver;
    }

    /** Sets the method. By default it is FIBO if there are signed constraints, and otherwise {@link Auto}. */
    public ContinuousPhase<S> withMethod(Solver solver) {
        method = Objects.requireNonNull(solver, "the method is null");
        return this;
    }

    /** Gives the hard constraints in a form that shows how far inside each one a solution is. */
    public ContinuousPhase<S> withConstraints(SignedConstraints<S> signed) {
        constraints = Objects.requireNonNull(signed, "the constraints are null");
        return this;
    }

    /** Limits the score calculations each time that the phase runs. */
    public ContinuousPhase<S> withMaxEvaluations(long evaluations) {
        if (evaluations < 1) {
            throw new IllegalArgumentException("the evaluation budget is " + evaluations + "; it must be at least 1");
        }
        maxEvaluations = evaluations;
        return this;
    }

    /** Limits the time each time that the phase runs. */
    public ContinuousPhase<S> withTimeLimit(Duration limit) {
        if (limit.isNegative()) {
            throw new IllegalArgumentException("the time limit is " + limit + "; it cannot be negative");
        }
        timeLimit = limit;
        return this;
    }

    /** Returns this phase as {@code SolverConfig.withPhases} takes it. */
    public CustomPhaseConfig toPhaseConfig() {
        return new CustomPhaseConfig().withCustomPhaseCommandList(List.of(this));
    }

    /** Sets the method by its name, with its defaults. */
    public void setMethod(String name) {
        Solver named = Solvers.named(name.strip());
        // A method for fits or trade-offs is refused now, and not once the earlier phases have run.
        named.check(Problem.builder().objective(x -> 0).start(0).build());
        withMethod(named);
    }

    /** Sets the constraints by the name of a public class that implements {@link SignedConstraints}. */
    @SuppressWarnings("unchecked") // XML cannot say what type of solution the class is for.
    public void setConstraintsClass(String name) {
        try {
            withConstraints(
                    Class.forName(name.strip(), false, Thread.currentThread().getContextClassLoader())
                            .asSubclass(SignedConstraints.class)
                            .getConstructor()
                            .newInstance());
        } catch (ReflectiveOperationException | ClassCastException unusable) {
            throw new IllegalArgumentException(
                    "'" + name + "' must be a public class that implements SignedConstraints, with a public constructor"
                            + " without arguments",
                    unusable);
        }
    }

    /** Does what {@link #withMaxEvaluations} does. */
    public void setMaxEvaluations(long evaluations) {
        withMaxEvaluations(evaluations);
    }

    /** Does what {@link #withTimeLimit} does. */
    public void setMillisecondsLimit(long milliseconds) {
        withTimeLimit(Duration.ofMillis(milliseconds));
    }

    @Override
    public void changeWorkingSolution(ScoreDirector<S> director) {
        InnerScoreDirector<S, ?> scorer = (InnerScoreDirector<S, ?>) director;
        ContinuousVariables<S> variables = new ContinuousVariables<>(scorer);
        if (variables.count() == 0) {
            return;
        }
        long began = System.nanoTime();
        Duration limit = timeLimit;
        BooleanSupplier solverHasEnded = SOLVER_HAS_ENDED.get();
        BooleanSupplier mustStop = () -> solverHasEnded.getAsBoolean()
                || Thread.currentThread().isInterrupted()
                || (limit != null && limit.compareTo(Duration.ofNanos(System.nanoTime() - began)) <= 0);
        Solver standard =
                constraints == null ? Auto.builder().build() : Fibo.builder().build();
        new LevelSearch<>(scorer, variables, constraints)
                .run(
                        method == null ? standard : method,
                        maxEvaluations > 0 ? maxEvaluations : EVALUATIONS_PER_VARIABLE * variables.count(),
                        mustStop);
    }
}
