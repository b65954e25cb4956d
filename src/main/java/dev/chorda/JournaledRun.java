package dev.chorda;

import dev.chorda.internal.journal.Header;
import dev.chorda.internal.journal.JournalBackend;
import dev.chorda.internal.journal.JournalError;
import dev.chorda.internal.journal.JournalFile;
import dev.chorda.internal.journal.Past;
import dev.chorda.internal.journal.Trust;
import dev.chorda.spi.BatchBackend;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A run with a journal. It decides between replaying, beginning anew with the past as data, and refusing. */
final class JournaledRun {
    /** Replaying more would keep a report waiting for minutes. */
    private static final int LONGEST_RECALLED = 20_000;

    private final Solver solver;
    private final Problem problem;
    private final RunOptions options;
    private final Journal journal;
    private final BatchBackend backend;
    private final Header now;
    private boolean recalls;

    JournaledRun(Solver solver, Problem problem, RunOptions options, Journal journal, BatchBackend backend) {
        this.solver = solver;
        this.problem = problem;
        this.options = options;
        this.journal = journal;
        this.backend = backend;
        now = Facts.header(journal, problem, solver.name() + " seed " + options.seed, solver.revision());
    }

    Result execute() {
        solver.check(problem);
        return journal.opened(true, this::execute);
    }

    Result recall() {
        solver.check(problem);
        recalls = true;
        String nothing = "the journal " + journal.path + " has no value of the problem as it is now stated";
        try {
            Result result = journal.opened(false, this::execute);
            if (result.answer().failed()) {
                throw new JournalException(nothing, null);
            }
            return result;
        } catch (StartFailedException e) {
            throw new JournalException(nothing, e);
        }
    }

    private Result execute(JournalFile file) {
        Trust trust = new Trust(file, now, problem.outputs);
        if (file.runs().stream().allMatch(run -> run.failures() == run.evaluations()) && !isUnderWay(file)) {
            return begin(file, file.runs().isEmpty() ? now : now.with(Header.PAST, Header.SET_ASIDE));
        }
        Past last = file.runs().get(file.runs().size() - 1);
        Optional<String> obstacle = trust.translation(last).obstacle();
        List<String> edited = trust.changedFiles();
        if (journal.allowsWarmStart && (obstacle.isPresent() || !edited.isEmpty())) {
            return setAside(file, trust, obstacle.orElse(String.join(", ", edited) + " changed"));
        }
        journal.refuse(obstacle);
        edited.forEach(journal.fileObserver);
        Header renewed = edited.isEmpty() ? now : now.with(Header.PAST, Header.WITHOUT_FAILURES);
        Optional<String> change = changeSince(last, trust);
        if (change.isPresent()) {
            return goOn(
                    file,
                    hasNewStart(last.header()) ? renewed.with(Header.PAST, Header.OWN_START) : renewed,
                    change.get());
        }
        if (!last.header().all(Header.REVISION).equals(now.all(Header.REVISION))
                || (recalls && last.evaluations() > LONGEST_RECALLED)) {
            double[] spent = last.header().numbers(Header.SPENT, 0, 0);
            String counts = ((long) spent[0] + last.evaluations()) + " " + ((long) spent[1] + last.failures());
            return goOn(
                    file,
                    renewed.with(Header.SPENT, counts),
                    "release " + last.header().release() + " wrote the journal");
        }
        now.all(Header.FILE).stream()
                .filter(version -> !last.files().contains(version))
                .forEach(file::noteFile);
        return replay(file, last.header(), renewed);
    }

    /** Failures alone are no reason not to try again, unless more of their batch is still to be told. */
    private boolean isUnderWay(JournalFile file) {
        List<Past> runs = file.runs();
        return !runs.isEmpty()
                && runs.get(runs.size() - 1).header().lines().stream()
                        .filter(line -> !line.startsWith(Header.PAST))
                        .toList()
                        .equals(now.lines())
                && runs.get(runs.size() - 1).header().method().equals(now.method());
    }

    private Optional<String> changeSince(Past last, Trust trust) {
        if (last.shortestTimeout() < now.numbers(Header.TIMEOUT, Double.POSITIVE_INFINITY)[0]) {
            return Optional.of("the timeout was raised, so the points that ran past it may be tried again");
        }
        if (!trust.translation(last).readsAlike()) {
            return Optional.of("an output is now read in another way");
        }
        return Facts.changeSince(last.header(), now, problem)
                .or(() -> changeOfMethod(last.header().method()));
    }

    private Optional<String> changeOfMethod(String before) {
        if (before.equals(Journal.IMPORT)) {
            return Optional.of("the journal has imported runs");
        }
        return before.startsWith(SpaceFilling.NAME) && !(solver instanceof SpaceFilling)
                ? Optional.of("the journal has a sample")
                : Header.change(List.of("the method: " + before), List.of("the method: " + now.method()));
    }

    private boolean hasNewStart(Header last) {
        Predicate<String> isStart = fact -> fact.startsWith(Facts.startOf(""));
        List<String> before = last.all(Header.PROBLEM).stream().filter(isStart).toList();
        List<String> starts = now.all(Header.PROBLEM).stream().filter(isStart).toList();
        return problem.hasOwnStart && !last.isFormatOne() && !new HashSet<>(before).equals(new HashSet<>(starts));
    }

    private Result replay(JournalFile file, Header last, Header renewed) {
        Header mended = now.with(Header.PAST, Header.WITHOUT_FAILURES);
        try {
            Result result = run(file, last);
            // Whatever made the last run fail may have been mended, and replay alone would never find out.
            boolean stuck = result.termination() == Termination.TOO_MANY_FAILURES && !file.hasGrown() && !recalls;
            return stuck ? goOn(file, mended, "the journal's run ended with too many failures in a row") : result;
        } catch (StartFailedException e) {
            if (file.hasGrown() || recalls) {
                throw e;
            }
            return begin(file, mended);
        } catch (JournalError e) {
            if (!e.isDivergence()) {
                throw e;
            }
            return goOn(file, renewed, String.valueOf(e.getMessage()));
        }
    }

    private Result goOn(JournalFile file, Header header, String reason) {
        journal.noticeObserver.accept(reason + "; going on with the earlier evaluations as data");
        return begin(file, header);
    }

    /** Begins at the best point of the last run, as far as its values can be read, and trusts none of them. */
    private Result setAside(JournalFile file, Trust trust, String reason) {
        List<Past> comparable = file.runs().stream()
                .filter(run -> trust.translation(run).hasSameVariables())
                .toList();
        int first = IntStream.range(0, comparable.size())
                .filter(k -> comparable.get(k).header().says(Header.PAST, Header.SET_ASIDE)
                        && comparable.get(k).evaluations() > comparable.get(k).failures())
                .reduce(0, Math::max);
        double[] best = new Run(solver, problem, options, backend)
                .mostPromising(evaluator -> trust.forEach(
                        comparable.subList(first, comparable.size()),
                        (run, entry, reading) ->
                                evaluator.inherit(reading.point(), reading.responses(), reading.outputs())));
        journal.noticeObserver.accept(reason + "; setting the old values aside, and starting from "
                + (best == null ? "the start" : "their best point"));
        return begin(file, now.with(Header.PAST, Header.SET_ASIDE).startingAt(best == null ? now.start() : best));
    }

    private Result begin(JournalFile file, Header header) {
        file.beginRun(header);
        if (header.numbers(Header.SPENT, 0)[0] < options.maxEvaluations) {
            file.flush();
        }
        return run(file, header);
    }

    private Result run(JournalFile file, Header header) {
        Problem started = Arrays.equals(header.start(), now.start()) ? problem : problem.startingAt(header.start());
        return new Run(
                        solver,
                        started,
                        options,
                        new JournalBackend(file, backend, problem.outputs, options.exceptionsAreFailures))
                .execute(!header.says(Header.PAST, Header.OWN_START), new Trust(file, now, problem.outputs)::bequeath);
    }
}
