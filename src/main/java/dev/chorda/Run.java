package dev.chorda;

import dev.chorda.internal.evaluation.Budget;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Ledger;
import dev.chorda.internal.evaluation.Settings;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.problem.Checks;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Plan;
import dev.chorda.spi.BatchBackend;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One run: it joins a problem, a plan and the caller's observers, and is the one place that says how a run ended. */
final class Run implements Evaluator.Listener {
    private final Solver solver;
    private final Problem problem;
    private final RunOptions options;
    private final Evaluator evaluator;
    private final Plan plan;
    private final @Nullable ConvergenceWatch convergence;
    private long judgedAnswer;
    private boolean answerIsFeasible;

    Run(Solver solver, Problem problem, RunOptions options, BatchBackend backend) {
        this.solver = solver;
        this.problem = problem;
        this.options = options;
        Function<double[], double[]> function = problem.function;
        if (function == null) {
            throw Checks.invalid("the problem has no objective; give it an objective, residuals or a simulation");
        }
        Budget budget = new Budget(
                options.maxEvaluations,
                options.maxIterations,
                options.maxFailuresInARow,
                options.timeLimitNanos,
                problem.outputs.objectiveCount() > 1 ? Double.NaN : problem.outputs.sign() * options.targetValue);
        Settings settings = solver.adjusted(new Settings(
                options.feasibilityTolerance,
                options.relativeTolerance,
                options.absoluteTolerance,
                options.noiseLevel,
                options.refinement,
                options.seed));
        Space space = new Space(problem.variables, problem.names);
        evaluator = new Evaluator(
                new Ledger(function, backend, budget, options.exceptionsAreFailures),
                settings,
                space,
                problem.outputs,
                problem.cheapConstraints(space),
                this);
        plan = solver.plan();
        convergence = options.convergenceTest == null ? null : new ConvergenceWatch(options.convergenceTest);
    }

    /** Runs on this backend, behind the journal if the options have one. */
    static Result execute(Solver solver, Problem problem, RunOptions options, BatchBackend backend) {
        return options.journal == null
                ? new Run(solver, problem, options, backend).execute(true, evaluator -> {})
                : new JournaledRun(solver, problem, options, options.journal, backend).execute();
    }

    void check() {
        plan.check(solver.name(), evaluator);
    }

    /**
     * Runs to the end.
     *
     * @param fromArchive whether to begin at the most promising earlier evaluation, if there are any
     * @param past gives the evaluator what earlier runs have left
     */
    Result execute(boolean fromArchive, Consumer<Evaluator> past) {
        check();
        evaluator.archive().keepAll(true);
        past.accept(evaluator);
        evaluator.archive().keepAll(plan.readsArchive(evaluator));
        Termination termination;
        String account = "the method's steps broke down";
        try {
            Handover start = Handover.first(evaluator, fromArchive);
            Outcome outcome = evaluator.dimension() == 0
                    ? start.at(start.start(evaluator)).ending(Ending.COMPLETE, "every variable is fixed")
                    : plan.run(evaluator, start);
            termination = verdict(outcome.ending());
            account = outcome.account();
        } catch (Stop stop) {
            termination = stop.termination();
            account = termination == Termination.CONVERGED ? "the caller's test is met" : account;
        }
        if (evaluator.incumbent().sample().failed() && evaluator.ledger().failures() > 0) {
            throw new StartFailedException(
                    "the function failed (NaN, an infinity or an error) at the start point on all "
                            + evaluator.ledger().failures() + " tries; start from a point where it has a value",
                    evaluator.ledger().lastException());
        }
        return new Result(evaluator, problem, termination, withViolation(reason(termination, account)));
    }

    /** Returns where a run would begin that had only these evaluations, or null if none has a value. */
    double @Nullable [] mostPromising(Consumer<Evaluator> past) {
        evaluator.archive().keepAll(true);
        past.accept(evaluator);
        Sample sample = evaluator.archive().mostPromising(evaluator.space());
        return sample.failed() ? null : sample.inUserTerms(evaluator.space());
    }

    private Termination verdict(Ending ending) {
        if (!evaluator.incumbent().isFeasible(evaluator.incumbent().sample())) {
            return ending == Ending.WALL ? Termination.STALLED : Termination.INFEASIBLE;
        }
        if (evaluator.hasOutrunPrecision()) {
            return Termination.UNBOUNDED;
        }
        return ending.claimsMinimum() || ending == Ending.COMPLETE ? Termination.CONVERGED : Termination.STALLED;
    }

    private String reason(Termination termination, String account) {
        return switch (termination) {
            case CONVERGED ->
                "converged: " + account + (problem.outputs.objectiveCount() > 1 ? "" : solver.afterword());
            case STALLED -> "could make no more progress: " + account;
            case TARGET_REACHED -> "reached the target value";
            case BUDGET_SPENT -> "spent the budget of " + options.maxEvaluations + " evaluations" + trend();
            case ITERATION_LIMIT -> "reached the limit of " + options.maxIterations + " iterations" + trend();
            case TIME_LIMIT -> "reached the time limit" + trend();
            case STOPPED -> "stopped by the caller";
            case INTERRUPTED -> "interrupted";
            case UNBOUNDED -> "the objective seems to be unbounded; check the function, or add bounds";
            case INFEASIBLE -> "found no feasible point";
            case TOO_MANY_FAILURES ->
                evaluator.ledger().failuresInARow() + " evaluations in a row failed"
                        + (evaluator.ledger().failuresInARow() < options.maxFailuresInARow
                                ? ", also where the function had worked before"
                                : "");
        };
    }

    /**
     * Says whether more would pay: it would if there was a gain within the last fifth of the run, or its last stencil.
     */
    private String trend() {
        long evaluations = evaluator.ledger().evaluations();
        long lastGain = Math.max(0, evaluator.archive().lastGain());
        if (evaluator.incumbent().isSettled()) {
            return ", after it had converged and while it was refining or looking further";
        }
        if (evaluations - lastGain <= Math.max(evaluations / 5, 2L * evaluator.dimension() + 2)) {
            return ", and was still gaining";
        }
        return lastGain == 0
                ? ", and gained nothing on the earlier runs"
                : ", and has gained nothing since evaluation " + lastGain;
    }

    private String withViolation(String reason) {
        Sample answer = evaluator.incumbent().sample();
        double[] violations = evaluator.ranking().violations(answer);
        if (evaluator.incumbent().isFeasible(answer)) {
            return reason;
        }
        int row = Math.max(0, evaluator.ranking().worstRow(violations));
        return String.format(
                Locale.ROOT,
                "%s; the worst violation is %.3g, in %s",
                reason,
                violations[row],
                evaluator.ranking().name(row));
    }

    @Override
    public boolean observesEvaluations() {
        return !options.evaluationObservers.isEmpty();
    }

    @Override
    public void evaluated(Sample sample) {
        Evaluation evaluation = new Evaluation(sample, evaluator.space(), problem);
        for (Consumer<Evaluation> observer : options.evaluationObservers) {
            observer.accept(evaluation);
        }
    }

    @Override
    public void iterated(boolean stepWasFree) {
        for (Consumer<Progress> observer : options.iterationObservers) {
            observer.accept(progress());
        }
        if (convergence != null && convergence.isSatisfiedAt(progress(), stepWasFree)) {
            throw new Stop(Termination.CONVERGED);
        }
    }

    @Override
    public boolean wantsStop() {
        for (Predicate<Progress> condition : options.stopConditions) {
            if (condition.test(progress())) {
                return true;
            }
        }
        return false;
    }

    private Progress progress() {
        Sample answer = evaluator.incumbent().sample();
        if (answer.number() != judgedAnswer) { // Judging calls the cheap constraints, so each answer is judged once.
            answerIsFeasible = evaluator.incumbent().isFeasible(answer);
            judgedAnswer = answer.number();
        }
        Ledger ledger = evaluator.ledger();
        return new Progress(
                ledger.iterations(),
                ledger.evaluations(),
                ledger.failures(),
                new Evaluation(answer, evaluator.space(), problem),
                answerIsFeasible,
                evaluator.findings().stage());
    }
}
