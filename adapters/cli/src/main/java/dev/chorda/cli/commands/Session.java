package dev.chorda.cli.commands;

import dev.chorda.Evaluation;
import dev.chorda.Journal;
import dev.chorda.JournalException;
import dev.chorda.Progress;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.StartFailedException;
import dev.chorda.Termination;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.report.Answer;
import dev.chorda.cli.report.AnswerJson;
import dev.chorda.cli.report.AnswerText;
import dev.chorda.cli.report.LiveLine;
import dev.chorda.cli.report.LivePage;
import dev.chorda.cli.simulator.Simulator;
import dev.chorda.cli.study.Driver;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Study;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import picocli.CommandLine;

/** What {@code solve} and {@code sample} share: workers, the live line, Ctrl-C, and the answer after any ending. */
final class Session {
    static final String WARM_START =
            "If the simulator has changed, set the journal's values aside and start from their best point.";
    static final String TRUST = "Take the journal's values for true, without running its best design again.";

    private static final int NO_ANSWER = 1;

    private final Study study;
    private final ProblemFile file;
    private final Simulator simulator;
    private final Driver driver;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean json;
    private final boolean trusts;
    private final LivePage page;
    private final Set<String> said = new HashSet<>();

    Session(Study study, CommandLine command, boolean json, boolean trusts) {
        this.study = study;
        this.file = study.file;
        this.driver = new Driver(study);
        this.simulator = driver.simulator();
        this.out = command.getOut();
        this.err = command.getErr();
        this.json = json;
        this.page = new LivePage(file);
        this.trusts = trusts || !file.simulator.hasCommand();
        study.expectSimulator(!this.trusts);
    }

    /** Returns the exit status. */
    int run(Solver solver, RunOptions.Builder options, long budget) throws IOException {
        try (Interruption interruption = new Interruption()) {
            try {
                return answer(solver, options, new LiveLine(err, file, budget, simulator), interruption);
            } finally {
                out.flush(); // The answer does not wait for the programs that are being ended.
                err.flush();
                driver.close();
            }
        }
    }

    private int answer(Solver solver, RunOptions.Builder options, LiveLine live, Interruption interruption)
            throws IOException {
        Result result;
        try (live) {
            result = minimize(solver, options.stopWhen(live::follow));
        } catch (StartFailedException e) {
            err.print("chorda: the start failed on every try, so there is no answer.\n" + driver.whyNoValue());
            out.print(
                    json
                            ? AnswerJson.text(AnswerJson.ofFailedStart(
                                    study, driver.firstPoint(), simulator.calls(), String.valueOf(e.getMessage())))
                            : "");
            return NO_ANSWER;
        } catch (JournalException | UncheckedIOException e) {
            Optional<Progress> progress = live.progress();
            if (progress.isEmpty() || e.getCause() == null) {
                throw e;
            }
            Evaluation best = progress.get().best();
            err.println("chorda: "
                    + (e instanceof JournalException ? e : Objects.requireNonNull(e.getCause())).getMessage());
            err.println((progress.get().isFeasible() ? "The best" : "The nearest miss") + " so far is "
                    + Numbers.brief(best.value()) + " at " + Simulator.input(file.nested(best.point())));
            return NO_ANSWER;
        }
        if (result.termination() == Termination.TOO_MANY_FAILURES) {
            err.print("chorda: " + result.message() + "; mend the cause, and run this again.\n"
                    + simulator.lastFailure());
        } else if (interruption.happened()) {
            err.println("chorda: interrupted; run the same command to go on.");
        }
        Answer answer = new Answer(study, result, History.read(study, (entry, row) -> {}));
        out.print(json ? AnswerJson.text(AnswerJson.of(answer)) : new AnswerText(answer).all(study.newEvaluations()));
        try {
            page.finish(answer);
        } catch (IOException e) {
            err.println("chorda: the report is out of date: " + e.getMessage());
        }
        return (answer.isSample() ? !Double.isNaN(result.value()) : answer.isFeasible()) ? 0 : NO_ANSWER;
    }

    private Result minimize(Solver solver, RunOptions.Builder options) {
        ExecutorService workers = Executors.newFixedThreadPool(file.run.workers);
        try {
            if (file.run.workers > 1) {
                options.parallel(workers);
            }
            return driver.minimize(solver, () -> options.journal(journal()).build());
        } finally {
            Thread.interrupted(); // The run has taken note. With the flag set, no file could be read.
            page.stop();
            workers.shutdownNow();
        }
    }

    private Journal journal() {
        Journal journal = study.journal(this::say);
        return trusts ? journal.trusting() : journal;
    }

    private void say(String notice) {
        if (said.add(notice)) {
            err.println("chorda: " + notice);
        }
    }
}
