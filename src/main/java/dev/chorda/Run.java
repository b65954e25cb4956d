package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Budget;
import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Ledger;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.problem.Limits;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.problem.Task;
import dev.chorda.internal.run.Answer;
import dev.chorda.internal.run.Audit;
import dev.chorda.internal.run.Confirmed;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Evidence;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import dev.chorda.spi.BatchBackend;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One run: it joins a problem, a plan and the caller's observers, and is the one place that says how a run ended. */
final class Run implements Course.Observer {
    private static final String UNPROVEN =
            "noise or roughness hides whether the best designs meet their limits; make the outputs more exact, or give an equality a range";

    private final Solver solver;
    private final Problem problem;
    private final RunOptions options;
    private final Course course;
    private final Plan plan;
    private final @Nullable ConvergenceWatch convergence;

    private final Evidence evidence;
    private final @Nullable Audit audit;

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

        course = new Course(
                new Ledger(function, backend, budget, options.exceptionsAreFailures),
                Task.of(problem.outputs, solver.constraintsOf(problem), settings),
                this);
        course.expect(problem.uncertainty);
        plan = solver.plan();
        convergence = options.convergenceTest == null ? null : new ConvergenceWatch(options.convergenceTest);

        evidence = new Evidence(course);
        audit = solver.seeksAnswer() ? new Audit(course, evidence) : null;
    }

    /** Runs on this backend, behind the journal if the options have one. */
    static Result execute(Solver solver, Problem problem, RunOptions options, BatchBackend backend) {
        return options.journal == null
                ? new Run(solver, problem, options, backend).execute(true, evaluator -> {})
                : new JournaledRun(solver, problem, options, options.journal, backend).execute();
    }

    void check() {
        Checks.require(
                solver.takesProbabilities() || !problem.uncertainty.needsProbabilities(),
                "%s takes no deviations or probabilities; use auto",
                solver.name());
        plan.check(solver.name(), course);
    }

    /** Returns whether its steps depend on its budget, of which it keeps a share for confirming the answer. */
    boolean sharesOutBudget() {
        return course.isLeftToChance();
    }

    /**
     * Runs to the end.
     *
     * @param fromArchive whether to begin at the most promising earlier evaluation, if there are any
     * @param past gives the evaluator what earlier runs have left
     */
    Result execute(boolean fromArchive, Consumer<Evaluator> past) {
        check();
        takeIn(past);
        course.archive().keepAll(plan.readsArchive(course));
        Termination termination;
        String account = "the method's steps broke down";
        try {
            Outcome outcome = course.evaluator()
                    .ledger()
                    .keepingBusy(options.workers, () -> plan.solve(course, course.beginning(fromArchive), audit));
            termination = verdict(outcome.ending());
            account = isUnproven(evidence.answer()) && !course.isLeftToChance() ? UNPROVEN : outcome.account();
        } catch (Stop stop) {
            termination = stop.termination() == Termination.CONVERGED
                            && !evidence.answer().isFeasible()
                    ? Termination.STOPPED
                    : stop.termination();
            account = termination == Termination.CONVERGED ? "the caller's test is met" : account;
        }
        if (course.leader().failed() && course.evaluator().ledger().failures() > 0) {
            throw new StartFailedException(
                    "the function failed (NaN, an infinity or an error) at the start point and around it, on all "
                            + course.evaluator().ledger().failures()
                            + " tries; start from a point where it has a value",
                    course.evaluator().ledger().lastException());
        }
        Answer answer = evidence.answer();
        boolean isSettled = course.isSettled() && evidence.standsForLeader(answer);
        return new Result(
                course,
                problem,
                answer,
                evidence.underChance(),
                isSettled,
                termination,
                reason(termination, account, isSettled) + miss(answer));
    }

    private void takeIn(Consumer<Evaluator> past) {
        course.measureLimits(course.space().start());
        course.archive().keepAll(true);
        past.accept(course.evaluator());
    }

    /** Returns where a run would begin that had only these evaluations, or null if none has a value. */
    double @Nullable [] mostPromising(Consumer<Evaluator> past) {
        takeIn(past);
        Sample sample = course.archive().mostPromising(course.space());
        return sample.failed() ? null : sample.inUserTerms(course.space());
    }

    private Termination verdict(Ending ending) {
        Answer answer = evidence.answer();
        if (isUnproven(answer)) {
            return Termination.STALLED;
        }
        if (!answer.isFeasible()) {
            return ending == Ending.WALL || (ending == Ending.NOISE && course.isLeftToChance())
                    ? Termination.STALLED
                    : Termination.INFEASIBLE;
        }
        if (course.hasOutrunPrecision()) {
            return Termination.UNBOUNDED;
        }
        return ending.claimsMinimum() || ending == Ending.COMPLETE ? Termination.CONVERGED : Termination.STALLED;
    }

    /** Returns whether the methods ended within the noise of the limits, and no answer as good is shown to meet them. */
    private boolean isUnproven(Answer answer) {
        if (course.isLeftToChance()) {
            return false;
        }
        return course.ranking().mayHold(course.leader()) && !evidence.standsForLeader(answer);
    }

    private String reason(Termination termination, String account, boolean isSettled) {
        boolean namesNoOther = problem.outputs.objectiveCount() > 1 || course.isLeftToChance();
        return switch (termination) {
            case CONVERGED -> "converged: " + account + (namesNoOther ? "" : solver.afterword());
            case STALLED ->
                "could make no more progress: " + account
                        + (account.equals(UNPROVEN) || namesNoOther ? "" : solver.alternative());
            case TARGET_REACHED -> "reached the target value";
            case BUDGET_SPENT -> "spent the budget of " + options.maxEvaluations + " evaluations" + trend(isSettled);
            case ITERATION_LIMIT -> "reached the limit of " + options.maxIterations + " iterations" + trend(isSettled);
            case TIME_LIMIT -> "reached the time limit" + trend(isSettled);
            case STOPPED -> "stopped by the caller";
            case INTERRUPTED -> "interrupted";
            case UNBOUNDED -> "the objective seems to be unbounded; check the function, or add bounds";
            case INFEASIBLE -> "found no feasible point";
            case TOO_MANY_FAILURES ->
                course.evaluator().ledger().unusableInARow() + " evaluations in a row failed"
                        + (course.evaluator().ledger().unusableInARow()
                                        > course.evaluator().ledger().failuresInARow()
                                ? " or gave one huge value"
                                : "")
                        + (course.evaluator().ledger().failuresInARow() < options.maxFailuresInARow
                                ? ", also where the function had worked before"
                                : "");
        };
    }

    /**
     * Says whether more would pay: it would if there was a gain within the last fifth of the run, or its last stencil.
     */
    private String trend(boolean isSettled) {
        long evaluations = course.evaluator().ledger().evaluations();
        long lastGain = Math.max(0, course.archive().lastGain());
        if (course.isLeftToChance()) {
            Confirmed confirmed = course.confirmed();
            return confirmed == null || confirmed.runs() == 0
                    ? ""
                    : ", of which " + confirmed.runs() + " tested the answer";
        }
        if (isSettled) {
            return ", after it had converged and while it was refining or looking further";
        }
        if (evaluations - lastGain <= Math.max(evaluations / 5, 2L * course.dimension() + 2)) {
            return ", and was still gaining";
        }
        return lastGain == 0
                ? ", and gained nothing on the earlier runs"
                : ", and has gained nothing since evaluation " + lastGain;
    }

    /** Says how near an answer is to its limits, if it is not shown to meet them. */
    private String miss(Answer answer) {
        if (answer.isFeasible()) {
            return "";
        }
        Confirmed confirmed = evidence.underChance();
        if (confirmed != null) {
            return "; " + confirmed.doubt();
        }
        int row = answer.unmetRow();
        Limits limits = course.ranking().limits();
        double value = answer.limited()[row];
        String name = course.ranking().name(row);
        if (answer.errors()[row] == 0) {
            return String.format(
                    Locale.ROOT, "; the worst violation is %.3g, in %s", limits.violation(row, value), name);
        }
        double limit = value - limits.lower(row) < limits.upper(row) - value ? limits.lower(row) : limits.upper(row);
        return String.format(
                Locale.ROOT,
                "; %s is not shown to hold: its mean is %.6g with a standard error of %.2g, and its limit is %.6g",
                name,
                value,
                answer.errors()[row],
                limit);
    }

    @Override
    public boolean observesEvaluations() {
        return !options.evaluationObservers.isEmpty();
    }

    @Override
    public void evaluated(Sample sample) {
        Evaluation evaluation = new Evaluation(sample, course.space(), problem);
        for (Consumer<Evaluation> observer : options.evaluationObservers) {
            observer.accept(evaluation);
        }
    }

    @Override
    public void iterated(boolean stepWasFree) {
        if (audit != null) {
            audit.review();
        }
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
        Answer answer = evidence.answer();
        Ledger ledger = course.evaluator().ledger();
        return new Progress(
                ledger.iterations(),
                ledger.evaluations(),
                ledger.failures(),
                new Evaluation(answer.sample(), course.space(), problem),
                answer.isFeasible(),
                course.findings().stage());
    }
}
