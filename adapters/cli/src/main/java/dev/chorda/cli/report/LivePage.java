package dev.chorda.cli.report;

import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Rewrites a study's report now and then while it runs, and once more at its end. */
public final class LivePage {
    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(5);

    /** A page replays the journal, so the pause is this many times as long as the last one took. */
    private static final int PAUSE_PER_WORK = 20;

    private final ProblemFile file;
    private final Path page;
    private final ScheduledThreadPoolExecutor writer = new ScheduledThreadPoolExecutor(1);
    private long lengthShown = -1;

    public LivePage(ProblemFile file) {
        this.file = file;
        page = ReportPage.pathOf(file);
        writer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
        writer.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
        writeAfter(SHORTEST_PAUSE.toNanos());
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A page that cannot be written is no reason to stop a study.
    private void writeAfter(long nanoseconds) {
        writer.schedule(
                () -> {
                    long started = System.nanoTime();
                    try {
                        refresh();
                    } finally {
                        writeAfter(Math.max(SHORTEST_PAUSE.toNanos(), PAUSE_PER_WORK * (System.nanoTime() - started)));
                    }
                    return page;
                },
                nanoseconds,
                TimeUnit.NANOSECONDS);
    }

    private synchronized void refresh() throws IOException {
        long length = Files.size(file.journalPath());
        if (length != lengthShown && !writer.isShutdown()) {
            Study study = new Study(file, false); // The run's own belongs to its threads.
            History history = History.read(study, (entry, row) -> {});
            if (history.count() > 0) {
                new ReportPage(study, history).following().write(page);
            }
            lengthShown = length;
        }
    }

    /** Stops following the run, once any page that is being written is whole. */
    public synchronized void stop() {
        writer.shutdown();
    }

    /** Writes the last page, if the study has one. A short run makes none unasked. */
    public void finish(Answer answer) throws IOException {
        if (Files.exists(page) && answer.history.count() > 0) {
            new ReportPage(answer.study, answer.history).write(page, answer);
        }
    }
}
