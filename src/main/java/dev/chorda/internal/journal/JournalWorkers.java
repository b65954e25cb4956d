package dev.chorda.internal.journal;

import dev.chorda.internal.evaluation.Workers;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Workers behind a journal. The order of arrival is the run's input, so a replay gives the results in the file's order.
 * Only when that has no more are the points that are still out started in earnest.
 */
final class JournalWorkers implements Workers {
    private final Supplier<Line.@Nullable Entry> recorded;
    private final Recorder recorder;
    private final Workers real;

    /** What a point's number, in the file and to the real workers, is beyond its ticket: the budget that was spent before this run. */
    private final long offset;

    private final boolean isTimed;
    private final Map<Long, double[]> out = new LinkedHashMap<>();
    private final Map<Long, Instant> began = new HashMap<>();
    private Line.@Nullable Entry upcoming;

    /** Whether the run is known to go on beyond the file. One that had ended there must start nothing again. */
    private boolean isLive;

    JournalWorkers(
            Supplier<Line.@Nullable Entry> recorded, Recorder recorder, Workers real, long offset, boolean isTimed) {
        this.recorded = recorded;
        this.recorder = recorder;
        this.real = real;
        this.offset = offset;
        this.isTimed = isTimed;
        upcoming = recorded.get();
    }

    @Override
    public void start(long ticket, double[] point) {
        out.put(ticket, point);
        if (isLive) {
            startInEarnest(ticket);
        }
    }

    @Override
    public @Nullable Arrival next() {
        Line.Entry entry = upcoming;
        if (entry != null) {
            upcoming = recorded.get();
            long ticket = entry.number() - offset;
            return new Arrival(ticket, recorder.replayed(entry, out.remove(ticket)), null);
        }
        isLive = true;
        out.keySet().forEach(this::startInEarnest);
        Arrival arrival = real.next();
        if (arrival == null) {
            return null;
        }
        long ticket = arrival.ticket() - offset;
        double[] point = Objects.requireNonNull(out.get(ticket));
        Line.Timing timing = timingOf(Objects.requireNonNull(began.get(ticket)));
        if (!recorder.record(arrival.ticket(), point, arrival.outputs(), arrival.exception(), timing)) {
            return null;
        }
        out.remove(ticket);
        began.remove(ticket);
        return new Arrival(ticket, recorder.forTheMethod(arrival.outputs()), arrival.exception());
    }

    private void startInEarnest(long ticket) {
        if (began.putIfAbsent(ticket, Instant.now()) == null) {
            real.start(offset + ticket, Objects.requireNonNull(out.get(ticket)).clone());
        }
    }

    private Line.@Nullable Timing timingOf(Instant start) {
        return isTimed
                ? new Line.Timing(
                        start.toEpochMilli() / 1e3,
                        Duration.between(start, Instant.now()).toMillis() / 1e3)
                : null;
    }

    @Override
    public void close() {
        real.close();
    }
}
