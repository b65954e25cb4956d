package dev.chorda;

import dev.chorda.internal.run.CheapConstraints;
import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Ledger;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Settings;
import dev.chorda.internal.run.Space;
import dev.chorda.internal.run.Stop;
import dev.chorda.spi.BatchBackend;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** One run: it joins a problem, a method and the caller's observers, and is the one place that catches a stop. */
final class Run implements Evaluator.Listener {
    private final Solver solver;
    private final RunOptions options;
    private final List<String> blackBoxNames;
    private final Evaluator evaluator;

    Run(Solver solver, Problem problem, RunOptions options, BatchBackend backend) {
        this.solver = solver;
        this.options = options;
        this.blackBoxNames = problem.blackBoxNames;
        Function<double[], double[]> function = problem.function;
        if (function == null) {
            throw Checks.invalid("the problem has no objective; give it an objective, residuals or a simulation");
        }
        Settings settings = new Settings(
                options.maxEvaluations,
                options.maxIterations,
                options.maxFailuresInARow,
                options.timeLimitNanos,
                problem.outputs.sign() * options.targetValue,
                options.feasibilityTolerance,
                options.noiseLevel,
                options.refinement,
                options.seed,
                options.exceptionsAreFailures,
                false);
        Space space = new Space(problem.variables);
        this.evaluator = new Evaluator(
                new Ledger(function, backend, settings),
                settings,
                space,
                problem.outputs,
                new CheapConstraints(problem.constraints, space),
                this);
    }

    /** Runs on this backend, behind the journal if the options have one. */
    static Result execute(Solver solver, Problem problem, RunOptions options, BatchBackend backend) {
        return options.journal == null
                ? new Run(solver, problem, options, backend).execute()
                : new JournaledRun(solver, problem, options, options.journal, backend).execute();
    }

    Method checkedMethod() {
        Method method = solver.method();
        method.check(solver.name(), evaluator);
        return method;
    }

    Result execute() {
        Method method = checkedMethod();
        Termination termination;
        try {
            termination = evaluator.dimension() == 0 ? evaluateOnlyPoint() : method.minimize(evaluator);
        } catch (Stop stop) {
            termination = stop.termination();
        }
        if (evaluator.answer().failed() && evaluator.ledger().failures() > 0) {
            throw startFailed();
        }
        boolean endedByItself = termination == Termination.CONVERGED || termination == Termination.STALLED;
        if (endedByItself && !evaluator.isFeasible(evaluator.answer())) {
            termination = Termination.INFEASIBLE;
        } else if (endedByItself && evaluator.hasOutrunPrecision()) {
            termination = Termination.UNBOUNDED;
        }
        return new Result(evaluator, termination, explain(termination));
    }

    private Termination evaluateOnlyPoint() {
        evaluator.start();
        return Termination.CONVERGED;
    }

    private StartFailedException startFailed() {
        return new StartFailedException(
                "the function failed (NaN, an infinity or an error) at the start point on all "
                        + evaluator.ledger().failures() + " tries; start from a point where it has a value",
                evaluator.ledger().lastException());
    }

    private String explain(Termination termination) {
        String reason =
                switch (termination) {
                    case CONVERGED -> "converged";
                    case TARGET_REACHED -> "reached the target value";
                    case BUDGET_SPENT -> "spent the budget of " + options.maxEvaluations + " evaluations";
                    case ITERATION_LIMIT -> "reached the limit of " + options.maxIterations + " iterations";
                    case TIME_LIMIT -> "reached the time limit";
                    case STOPPED -> "stopped by the caller";
                    case INTERRUPTED -> "interrupted";
                    case STALLED -> "could make no more progress";
                    case UNBOUNDED -> "the objective seems to be unbounded; check the function, or add bounds";
                    case INFEASIBLE -> "found no feasible point";
                    case TOO_MANY_FAILURES -> options.maxFailuresInARow + " evaluations in a row failed";
                };
        Sample answer = evaluator.answer();
        if (evaluator.isFeasible(answer)) {
            return reason;
        }
        return String.format(
                Locale.ROOT,
                "%s; the worst violation is %.3g, in %s",
                reason,
                evaluator.violation(answer),
                worstConstraint(answer));
    }

    private String worstConstraint(Sample answer) {
        double worst = evaluator.violation(answer);
        for (int row = 0; row < blackBoxNames.size() && !answer.failed(); row++) {
            if (!blackBoxNames.get(row).isEmpty() && evaluator.outputs().violation(answer.outputs(), row) == worst) {
                return "constraint '" + blackBoxNames.get(row) + "'";
            }
        }
        return evaluator.worstConstraint(answer);
    }

    @Override
    public boolean observesEvaluations() {
        return !options.evaluationObservers.isEmpty();
    }

    @Override
    public void evaluated(Sample sample) {
        Evaluation evaluation = inUserTerms(sample);
        for (Consumer<Evaluation> observer : options.evaluationObservers) {
            observer.accept(evaluation);
        }
    }

    @Override
    public void iterated() {
        for (Consumer<Progress> observer : options.iterationObservers) {
            observer.accept(progress());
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
        Ledger ledger = evaluator.ledger();
        return new Progress(
                ledger.iterations(), ledger.evaluations(), ledger.failures(), inUserTerms(evaluator.answer()));
    }

    private Evaluation inUserTerms(Sample sample) {
        return new Evaluation(sample, evaluator.space(), evaluator.outputs().sign());
    }
}
