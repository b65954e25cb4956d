package dev.chorda;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.journal.Header;
import dev.chorda.internal.journal.JournalBackend;
import dev.chorda.internal.journal.JournalError;
import dev.chorda.internal.journal.JournalFile;
import dev.chorda.internal.journal.Past;
import dev.chorda.internal.journal.Probe;
import dev.chorda.internal.journal.Recheck;
import dev.chorda.internal.journal.Trust;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.spi.BatchBackend;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run with a journal. It has the past checked, and decides between replaying, beginning anew with the past as
 * data, and refusing. */
final class JournaledRun {
    /** Replaying more would keep a report waiting for minutes. */
    private static final int LONGEST_RECALLED = 20_000;

    /** The endings of a look that neither confirm a minimum nor come from outside. */
    private static final Set<Termination> INCONCLUSIVE =
            Set.of(Termination.STALLED, Termination.INFEASIBLE, Termination.TOO_MANY_FAILURES);

    private final Solver solver;
    private final Problem problem;
    private final RunOptions options;
    private final Journal journal;
    private final BatchBackend backend;
    private final Header now;
    private final Consumer<String> notices;
    private final Probe probe;
    private boolean recalls;

    /** The latest check, whose agreements are recorded in the run that goes on. */
    private @Nullable Recheck latestCheck;

    private @Nullable Run latestRun;

    JournaledRun(Solver solver, Problem problem, RunOptions options, Journal journal, BatchBackend backend) {
        this.solver = solver;
        this.problem = problem;
        this.options = options;
        this.journal = journal;
        this.backend = backend;
        Header stated = Facts.header(journal, problem, solver.name() + " seed " + options.seed, solver.revision());
        now = options.workers == 0 ? stated : stated.with(Header.WORKERS, Integer.toString(options.workers));
        notices = journal.policy.notices();
        probe = new Probe(
                Objects.requireNonNullElse(problem.function, AskTell.TOLD),
                backend,
                problem.outputs,
                journal.policy.lens(),
                options.exceptionsAreFailures);
    }

    Result execute() {
        solver.check(problem, options);
        try {
            return journal.opened(true, now, file -> confirmed(file, execute(file)));
        } catch (Probe.Interrupted e) { // No old value is known to hold, so none may be the answer.
            return new Run(solver, problem, options, backend).execute(true, evaluator -> {});
        } catch (Recheck.Outage e) {
            throw new StartFailedException(
                    "the function now fails at the start, and at a design for which the journal " + journal.path
                            + " has values; mend it, and run this again",
                    probe.lastException());
        }
    }

    Result recall() {
        solver.check(problem, options);
        recalls = true;
        String nothing = "the journal " + journal.path + " has no value of the problem as it is now stated";
        try {
            Result result = journal.opened(false, now, this::execute);
            if (result.answer().failed()) {
                throw new JournalException(nothing, null);
            }
            return result;
        } catch (StartFailedException e) {
            throw new JournalException(nothing, e);
        }
    }

    private boolean checks() {
        return !recalls && !journal.policy.trusts();
    }

    private Trust trust(JournalFile file) {
        return new Trust(file, now, problem.outputs, journal.policy.lens());
    }

    private Recheck recheck(Trust trust) {
        Space space = solver.constraintsOf(problem).space();
        latestCheck = new Recheck(
                trust,
                now,
                problem.outputs,
                probe,
                x -> Optional.ofNullable(space.fromUser(Arrays.copyOf(x, problem.dimension())))
                        .filter(space::contains)
                        .isPresent(),
                notices);
        return latestCheck;
    }

    private Result execute(JournalFile file) {
        if (file.runs().stream().noneMatch(Past::hasValues) && !isUnderWay(file)) {
            return begin(file, file.runs().isEmpty() ? now : now.with(Header.PAST, Header.SET_ASIDE));
        }
        Trust trust = trust(file);
        Optional<String> obstacle = trust.translation(file.lastRun()).obstacle();
        List<String> edited = trust.changedFiles();
        if (journal.policy.allowsWarmStart() && (obstacle.isPresent() || !edited.isEmpty())) {
            return setAside(file, trust, obstacle.orElse(String.join(", ", edited) + " changed"));
        }
        journal.refuse(obstacle);
        Recheck recheck = recheck(trust);
        if (checks()) {
            recheck.ofBest(this::best);
        }
        recheck.trust().changedFiles().forEach(journal.policy.changedFiles());
        Header renewed = edited.isEmpty() ? now : now.with(Header.PAST, Header.WITHOUT_FAILURES);
        return resume(file, recheck, renewed.with(recheck.findings()));
    }

    /** Takes the header that a new run would have. */
    private Result resume(JournalFile file, Recheck recheck, Header renewed) {
        Past last = file.lastRun();
        Header anew = hasNewStart(last.header()) ? renewed.with(Header.PAST, Header.OWN_START) : renewed;
        if (!recheck.trust().runs().contains(last)) {
            return begin(file, anew);
        }
        Optional<String> change = changeSince(last, recheck.trust());
        if (change.isPresent()) {
            return goOn(file, anew, change.get());
        }
        if (!recheck.findings().isEmpty()) {
            return begin(file, carrying(List.of(last), renewed));
        }
        boolean hasOtherSteps = !last.header().stepsAs(now);
        String cause = last.header().all(Header.REVISION).equals(now.all(Header.REVISION))
                ? "the number of busy workers has changed"
                : "release " + last.header().release() + " wrote the journal";
        if (hasOtherSteps
                && last.spent() < options.maxEvaluations
                && EarlierClaim.suits(solver, problem, last.spent())) {
            notices.accept(cause + "; going on from its evaluations");
            file.beginRun(renewed.with(Header.PAST, Header.MAY_BE_FINISHED));
            return lookAgain(file, renewed);
        }
        if (last.header().says(Header.PAST, Header.MAY_BE_FINISHED) && !hasOtherSteps) {
            return lookAgain(file, renewed);
        }
        if (hasOtherSteps || (recalls && last.evaluations() > LONGEST_RECALLED)) {
            return goOn(file, carrying(List.of(last), renewed), cause);
        }
        boolean isEdited = !last.files().containsAll(now.all(Header.FILE));
        if (isEdited && checks() && recheck.isMended(last)) {
            return goOn(file, renewed, "a design that failed now has a value");
        }
        return replay(file, renewed);
    }

    /** Returns a header under which what some runs have spent stays spent. */
    private static Header carrying(List<Past> runs, Header header) {
        return header.with(
                Header.SPENT,
                runs.stream().mapToLong(Past::spent).sum() + " "
                        + runs.stream().mapToLong(Past::spentOnFailures).sum());
    }

    /**
     * Makes or replays the file's last run, which is a look at whether the one before it had finished. If that is not
     * shown, the method goes on: with what is left of its budget if that run was unfinished, and otherwise with all
     * of it, since a finished run would have left it too little.
     */
    private Result lookAgain(JournalFile file, Header renewed) {
        EarlierClaim claim = new EarlierClaim(solver);
        try {
            Result result = run(claim, file, file.lastRun().header());
            if (!INCONCLUSIVE.contains(result.termination())) {
                return result;
            }
        } catch (JournalError e) {
            if (!e.isDivergence()) {
                throw e;
            }
        }
        file.flush();
        List<Past> both = file.runs()
                .subList(Math.max(0, file.runs().size() - 2), file.runs().size());
        return begin(file, claim.isRefuted() ? carrying(both, renewed) : renewed);
    }

    /** Returns the design that ranks first among some evaluations, unless none has a value within the bounds. */
    private Optional<double[]> best(Consumer<Evaluator> past) {
        List<Sample> best = new ArrayList<>();
        new Run(solver, problem, options, backend).mostPromising(evaluator -> {
            evaluator.archive().keepAll(false);
            past.accept(evaluator);
            best.add(evaluator.archive().best());
        });
        return Optional.ofNullable(best.get(0).userPoint())
                .map(x -> Seeds.joined(x, best.get(0).seed()));
    }

    /** Returns a result once its designs from earlier runs have been run, going on for as long as that corrects any. */
    private Result confirmed(JournalFile file, Result first) {
        Result result = first;
        while (checks() && file.runs().size() > 1 && result.termination() != Termination.INTERRUPTED) {
            Recheck recheck = recheck(trust(file));
            recheck.ofAnswer(
                    inherited(Stream.of(result.answer())).stream().findFirst(),
                    inherited(Stream.concat(result.front().stream(), result.minima().stream())));
            if (recheck.findings().isEmpty()) {
                recheck.recordIn(file);
                break;
            }
            file.flush();
            result = begin(file, carrying(List.of(file.lastRun()), now.with(recheck.findings())));
        }
        return result;
    }

    private static List<double[]> inherited(Stream<Evaluation> designs) {
        return designs.filter(design -> design.number() == 0 && !design.failed())
                .map(design -> Seeds.joined(design.point(), design.seed()))
                .toList();
    }

    /** Failures alone are no reason not to try again, unless more of their batch is still to be told. */
    private boolean isUnderWay(JournalFile file) {
        return !file.runs().isEmpty() && file.lastRun().header().asksAs(now);
    }

    private Optional<String> changeSince(Past last, Trust trust) {
        if (last.shortestTimeout() < now.numbers(Header.TIMEOUT, Double.POSITIVE_INFINITY)[0]) {
            return Optional.of("the timeout was raised, so the points that ran past it may be tried again");
        }
        if (!trust.translation(last).readsAlike()) {
            return Optional.of("an output is now read or worked out in another way");
        }
        return Facts.changeSince(last.header(), now)
                .or(() -> changeOfMethod(last.header().method()));
    }

    private Optional<String> changeOfMethod(String before) {
        if (before.equals(Header.IMPORT)) {
            return Optional.of("the journal has imported runs");
        }
        return before.startsWith(SpaceFilling.NAME) && !(solver instanceof SpaceFilling)
                ? Optional.of("the journal has a sample")
                : Header.change(List.of("the method: " + before), List.of("the method: " + now.method()));
    }

    private boolean hasNewStart(Header last) {
        return problem.hasOwnStart && !last.starts().equals(now.starts());
    }

    private Result replay(JournalFile file, Header renewed) {
        Past last = file.lastRun();
        remarkOnWhatIsNew(file, Header.FILE, last.files());
        remarkOnWhatIsNew(file, Header.NOTE, last.notes());
        Header mended = now.with(Header.PAST, Header.WITHOUT_FAILURES);
        try {
            Result result = run(solver, file, last.header());
            file.flush();
            // Whatever made the last run fail may have been mended, and replay alone would never find out.
            boolean stuck = result.termination() == Termination.TOO_MANY_FAILURES && !file.hasGrown() && !recalls;
            return stuck ? goOn(file, mended, "the journal's run ended with too many failures in a row") : result;
        } catch (StartFailedException e) {
            if (file.hasGrown() || recalls || Thread.currentThread().isInterrupted()) {
                throw e;
            }
            return begin(file, mended);
        } catch (JournalError e) {
            if (!e.isDivergence()) {
                throw e;
            }
            // With busy workers or a confirmation, the last steps depend on how much budget is left.
            if (latestRun != null && latestRun.sharesOutBudget()) {
                return goOn(file, carrying(List.of(last), renewed), "the budget or a setting has changed");
            }
            return goOn(
                    file,
                    options.workers == 0 ? renewed : carrying(List.of(last), renewed),
                    String.valueOf(e.getMessage()));
        }
    }

    private void remarkOnWhatIsNew(JournalFile file, String word, Set<String> known) {
        for (String rest : now.all(word)) {
            if (!known.contains(rest)) {
                file.remark(word + " " + rest);
            }
        }
    }

    private Result goOn(JournalFile file, Header header, String reason) {
        notices.accept(reason + "; going on with the earlier evaluations as data");
        return begin(file, header);
    }

    /** Begins at the best point of the last run, as far as its values can be read, and trusts none of them. */
    private Result setAside(JournalFile file, Trust trust, String reason) {
        List<Past> comparable = file.runs().stream()
                .filter(run -> trust.translation(run).hasSameVariables())
                .toList();
        int first = IntStream.range(0, comparable.size())
                .filter(k -> comparable.get(k).header().says(Header.PAST, Header.SET_ASIDE)
                        && comparable.get(k).hasValues())
                .reduce(0, Math::max);
        double[] best = new Run(solver, problem, options, backend)
                .mostPromising(evaluator -> trust.forEachEver(
                        comparable.subList(first, comparable.size()), datum -> datum.giveTo(evaluator)));
        notices.accept(reason + "; setting the old values aside, and starting from "
                + (best == null ? "the start" : "their best point"));
        return begin(
                file,
                now.with(Header.PAST, Header.SET_ASIDE)
                        .startingAt(best == null ? now.start() : problem.withAnySeed(best)));
    }

    private Result begin(JournalFile file, Header header) {
        file.beginRun(header);
        if (header.numbers(Header.SPENT, 0)[0] < options.maxEvaluations
                || file.lastRun().hasCorrections()) {
            file.flush();
        }
        return run(solver, file, header);
    }

    private Result run(Solver method, JournalFile file, Header header) {
        if (latestCheck != null) {
            latestCheck.recordIn(file);
        }
        Trust trust = trust(file);
        Problem started = Arrays.equals(header.start(), now.start()) ? problem : problem.startingAt(header.start());
        latestRun = new Run(
                method,
                started,
                options,
                new JournalBackend(file, trust, backend, problem.outputs, options.exceptionsAreFailures));
        return latestRun.execute(!header.says(Header.PAST, Header.OWN_START), trust::bequeath);
    }
}
