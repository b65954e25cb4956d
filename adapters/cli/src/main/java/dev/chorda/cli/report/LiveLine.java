package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.Progress;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.simulator.Simulator;
import dev.chorda.support.internal.StatusLine;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Shows a run's stage, evaluations, answer so far, failures and time left, also while a long evaluation is under way.
 */
public final class LiveLine implements AutoCloseable {
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    private final StatusLine status;
    private final ProblemFile file;
    private final long budget;
    private final Simulator simulator;
    private final long started = System.nanoTime();
    private volatile @Nullable Progress progress;

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the ticker is shut down.
    public LiveLine(PrintWriter out, ProblemFile file, long budget, Simulator simulator) {
        this.status = new StatusLine(out);
        this.file = file;
        this.budget = budget;
        this.simulator = simulator;
        ticker.scheduleWithFixedDelay(() -> status.update(this::text), 200, 200, TimeUnit.MILLISECONDS);
    }

    /** Takes the latest progress. As a stopping condition it is asked after every evaluation, and never holds. */
    public boolean follow(Progress latest) {
        progress = latest;
        return false;
    }

    public Optional<Progress> progress() {
        return Optional.ofNullable(progress);
    }

    String text() {
        Progress now = progress;
        double elapsed = (System.nanoTime() - started) / 1e9;
        if (now == null) {
            return "waiting for the first result, for " + StatusLine.duration(elapsed) + busy();
        }
        double left = Math.min(
                file.run.timeLimit - elapsed,
                elapsed / (double) simulator.calls() * (double) (budget - now.evaluations()));
        return (now.stage().isEmpty() ? "" : now.stage() + " ") + now.evaluations() + "/" + budget + ", " + answer(now)
                + busy() + (now.failures() > 0 ? ", " + now.failures() + " failed" : "")
                + (Double.isFinite(left) ? ", at most " + StatusLine.duration(Math.max(0, left)) + " left" : "");
    }

    private String busy() {
        return file.run.workers > 1 ? ", " + simulator.running() + "/" + file.run.workers + " busy" : "";
    }

    private String answer(Progress now) {
        Evaluation best = now.best();
        if (best.failed()) {
            return "no value yet";
        }
        String violation = "violation " + Numbers.brief(best.violation(), 2);
        if (!now.isFeasible()) {
            return now.stage().equals("chance") ? "none confirmed yet" : "none feasible, " + violation;
        }
        String values =
                Arrays.stream(best.objectives()).mapToObj(Numbers::brief).collect(Collectors.joining(" / "));
        return (file.goals.size() > 1 ? "feasible " : "best ")
                + values
                + (best.violation() > 0 ? " (" + violation + ")" : "");
    }

    @Override
    public void close() {
        ticker.shutdownNow();
        status.close();
    }
}
