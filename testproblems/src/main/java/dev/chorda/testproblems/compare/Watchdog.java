package dev.chorda.testproblems.compare;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Runs a solver on a thread of its own, so that one that throws or hangs costs only its own row. */
final class Watchdog {
    private static final long POLL_MILLIS = 100;
    private static final long GRACE_MILLIS = 500;

    private Watchdog() {}

    static RunRecord run(Contestant contestant, Meter meter, Duration patience) throws InterruptedException {
        long started = System.nanoTime();
        FutureTask<RunRecord> task = new FutureTask<>(() -> {
            Contestant.Outcome outcome = attempt(contestant, meter);
            long cpuTime = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            double seconds = (cpuTime >= 0 ? cpuTime : System.nanoTime() - started) / 1e9;
            return meter.finish(contestant.name(), outcome.point(), outcome.termination(), seconds);
        });
        Thread thread = new Thread(task, contestant.name() + " on " + meter.problem.id());
        thread.setDaemon(true);
        thread.start();
        try {
            while (!task.isDone()) {
                if (meter.silentNanos() > patience.toNanos()) {
                    return meter.finish(contestant.name(), null, RunRecord.HUNG, (System.nanoTime() - started) / 1e9);
                }
                thread.join(POLL_MILLIS);
            }
            return task.get();
        } catch (ExecutionException e) {
            throw new IllegalStateException(
                    "the functions of " + meter.problem.id() + " failed: " + e.getCause(), e.getCause());
        } finally {
            if (!task.isDone()) {
                end(thread, meter);
            }
        }
    }

    private static Contestant.Outcome attempt(Contestant contestant, Meter meter) {
        try {
            return contestant.run(meter);
        } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError e) {
            String cause = e.getClass().getSimpleName() + (e.getMessage() == null ? "" : ": " + e.getMessage());
            return new Contestant.Outcome(null, RunRecord.ERROR + ": " + cause.replaceAll("\\s+", " "));
        }
    }

    /** A loop that heeds neither its function nor an interrupt is stopped by force, where Java still allows that. */
    @SuppressWarnings("ThreadPriorityCheck")
    private static void end(Thread thread, Meter meter) throws InterruptedException {
        meter.abandon();
        thread.interrupt();
        thread.join(GRACE_MILLIS);
        try {
            Thread.class.getMethod("stop").invoke(thread);
        } catch (ReflectiveOperationException sinceJava20) {
            thread.setPriority(Thread.MIN_PRIORITY);
        }
    }
}
