package dev.chorda.cli.solve;

import dev.chorda.Progress;
import dev.chorda.support.internal.StatusLine;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Shows a run's evaluations, best value, failures and time left, also while a long evaluation is under way. */
final class LiveLine implements AutoCloseable {
    private final ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    private final StatusLine status;
    private final RunTable run;
    private final Simulator simulator;
    private final long started = System.nanoTime();
    private volatile @Nullable Progress progress;

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until the ticker is shut down.
    LiveLine(PrintWriter out, RunTable run, Simulator simulator) {
        this.status = new StatusLine(out);
        this.run = run;
        this.simulator = simulator;
        ticker.scheduleWithFixedDelay(() -> status.update(this::text), 200, 200, TimeUnit.MILLISECONDS);
    }

    /** Takes the latest progress. As a stopping condition it is asked after every evaluation, and never holds. */
    boolean follow(Progress latest) {
        progress = latest;
        return false;
    }

    Optional<Progress> progress() {
        return Optional.ofNullable(progress);
    }

    String text() {
        Progress now = progress;
        double elapsed = (System.nanoTime() - started) / 1e9;
        if (now == null) {
            return "evaluating the start, for " + StatusLine.duration(elapsed);
        }
        double left = Math.min(
                run.timeLimit - elapsed,
                elapsed / (double) simulator.calls() * (double) (run.budget - now.evaluations()));
        return now.evaluations() + "/" + run.budget + " evaluations, best "
                + Numbers.brief(now.best().value()) + ", " + now.failures() + " failed"
                + (Double.isFinite(left) ? ", at most " + StatusLine.duration(Math.max(0, left)) + " left" : "");
    }

    @Override
    public void close() {
        ticker.shutdownNow();
        status.close();
    }
}
