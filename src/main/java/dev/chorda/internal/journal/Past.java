package dev.chorda.internal.journal;

import java.util.LinkedHashSet;
import java.util.Set;

/** What a first reading finds out about one of a journal's runs. */
public final class Past {
    private final Header header;
    private final long offset;
    private final Set<String> files;
    private long evaluations;
    private long failures;
    private double shortestTimeout = Double.POSITIVE_INFINITY;

    Past(Header header, long offset) {
        this.header = header;
        this.offset = offset;
        files = new LinkedHashSet<>(header.all(Header.FILE));
    }

    void count(Line.Entry entry) {
        evaluations++;
        failures += entry.outputs().length == 0 ? 1 : 0;
        shortestTimeout = entry.timeout() < shortestTimeout ? entry.timeout() : shortestTimeout;
    }

    public Header header() {
        return header;
    }

    long offset() {
        return offset;
    }

    /** Returns the fingerprint and name of every version of a file under which it ran. */
    public Set<String> files() {
        return files;
    }

    public long evaluations() {
        return evaluations;
    }

    public long failures() {
        return failures;
    }

    /** Returns the shortest timeout that an evaluation ran past; infinite if none did. */
    public double shortestTimeout() {
        return shortestTimeout;
    }
}
