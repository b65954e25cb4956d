package dev.chorda;

import dev.chorda.internal.journal.Header;
import dev.chorda.internal.journal.JournalBackend;
import dev.chorda.internal.journal.JournalError;
import dev.chorda.internal.journal.JournalFile;
import dev.chorda.internal.journal.Line;
import dev.chorda.internal.run.CheapConstraints;
import dev.chorda.internal.run.Outputs;
import dev.chorda.internal.run.Variable;
import dev.chorda.spi.BatchBackend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run with a journal. It decides between beginning, replaying, starting warm and refusing. */
final class JournaledRun {
    /** Raise this in any release that changes a method's steps, so that older journals serve as warm starts. */
    private static final String RELEASE = "0.1.0";

    private final Solver solver;
    private final Problem problem;
    private final RunOptions options;
    private final Journal journal;
    private final BatchBackend backend;

    JournaledRun(Solver solver, Problem problem, RunOptions options, Journal journal, BatchBackend backend) {
        this.solver = solver;
        this.problem = problem;
        this.options = options;
        this.journal = journal;
        this.backend = backend;
    }

    Result execute() {
        solver.check(problem);
        try (JournalFile file = JournalFile.open(journal.path)) {
            return execute(file);
        } catch (JournalError e) {
            throw new JournalException(String.valueOf(e.getMessage()), e.getCause());
        }
    }

    private Result execute(JournalFile file) {
        Header now = header(ownStart());
        Header last = file.lastRun().orElse(null);
        if (last == null || !file.hasResults()) { // Failures alone are no reason not to try again.
            file.beginRun(now);
            return run(file, now);
        }
        Optional<String> change = last.changeTo(now);
        if (change.isPresent()) {
            return startWarmIfAllowed(file, "the journal " + journal.path + " is of another problem: " + change.get());
        }
        if (!last.method().equals(now.method())) {
            return startWarm(file, "the journal was written by " + last.method());
        }
        try {
            Result result = run(file, last);
            // Whatever made the last run fail may have been mended, and replay alone would never find out.
            boolean stuck = result.termination() == Termination.TOO_MANY_FAILURES && !file.hasGrown();
            return stuck ? startWarm(file, "the journal's run ended with too many failures in a row") : result;
        } catch (JournalError e) {
            if (!e.isDivergence()) {
                throw e;
            }
            return last.release().equals(RELEASE)
                    ? startWarmIfAllowed(file, String.valueOf(e.getMessage()))
                    : startWarm(file, "the journal was written by release " + last.release());
        }
    }

    private Result run(JournalFile file, Header header) {
        Problem started = Arrays.equals(header.start(), ownStart()) ? problem : problem.startingAt(header.start());
        return new Run(
                        solver,
                        started,
                        options,
                        new JournalBackend(file, backend, problem.outputs, options.exceptionsAreFailures))
                .execute();
    }

    private Result startWarmIfAllowed(JournalFile file, String reason) {
        if (!journal.warmStartAfterAnyChange) {
            throw new JournalException(
                    reason + "; undo the change, delete the journal, or allow a warm start from its best point", null);
        }
        return startWarm(file, reason);
    }

    private Result startWarm(JournalFile file, String reason) {
        BestPoint best = new BestPoint();
        file.forEach((header, entry) -> best.offer(entry));
        journal.noticeObserver.accept(
                reason + (best.point == null ? "; it has no point to start from" : "; starting from its best point"));
        Header header = header(best.point == null ? ownStart() : best.point);
        file.beginRun(header);
        return run(file, header);
    }

    private double[] ownStart() {
        return problem.variables.stream().mapToDouble(Variable::start).toArray();
    }

    private Header header(double[] start) {
        Outputs outputs = problem.outputs;
        List<String> facts = new ArrayList<>(journal.description);
        facts.add(Header.goal(outputs));
        for (Variable variable : problem.variables) {
            String kind = variable.kind().name().toLowerCase(Locale.ROOT);
            facts.add("variable " + variable.index() + " " + kind + " at " + variable.start()
                    + limits(variable.lower(), variable.upper()));
        }
        for (int row = 0; row < outputs.constraintCount(); row++) {
            facts.add("output" + limits(outputs.lower()[row], outputs.upper()[row]));
        }
        for (Constraint constraint : problem.constraints) {
            double[] lower = constraint.lower();
            double[] upper = constraint.upper();
            IntStream.range(0, lower.length).forEach(row -> facts.add("constraint" + limits(lower[row], upper[row])));
        }
        return new Header(RELEASE, solver.name() + " seed " + options.seed, facts, start);
    }

    private static String limits(double lower, double upper) {
        return " from " + lower + " to " + upper;
    }

    /** Finds the journal's lowest point that is feasible for the present problem, or else its least infeasible. */
    private final class BestPoint {
        private double @Nullable [] point;
        private double value;
        private double violation;

        void offer(Line.Entry entry) {
            Outputs outputs = problem.outputs;
            boolean fits = entry.point().length == problem.dimension()
                    && (outputs.residuals() || entry.outputs().length == 1 + outputs.constraintCount());
            double offered = fits ? outputs.value(entry.outputs()) : Double.NaN;
            if (Double.isNaN(offered) || (point != null && violation == 0 && offered >= value)) {
                return;
            }
            double excess = violation(entry);
            excess = excess <= options.feasibilityTolerance ? 0 : excess;
            if (point == null || excess < violation || (excess == violation && offered < value)) {
                point = entry.point();
                value = offered;
                violation = excess;
            }
        }

        private double violation(Line.Entry entry) {
            double[] x = entry.point();
            double worst = 0;
            for (Variable variable : problem.variables) {
                worst = Math.max(
                        worst, CheapConstraints.violation(x[variable.index()], variable.lower(), variable.upper()));
            }
            for (int row = 0; row < problem.outputs.constraintCount(); row++) {
                worst = Math.max(worst, problem.outputs.violation(entry.outputs(), row));
            }
            for (Constraint constraint : problem.constraints) {
                double[] values = constraint.function().apply(x.clone());
                double[] lower = constraint.lower();
                double[] upper = constraint.upper();
                for (int row = 0; row < lower.length; row++) {
                    worst = Math.max(worst, CheapConstraints.violation(values[row], lower[row], upper[row]));
                }
            }
            return worst;
        }
    }
}
