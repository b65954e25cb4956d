package dev.chorda.internal.journal;

import dev.chorda.internal.Checks;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a first reading finds out about one of a journal's runs. */
public final class Past {
    private final Header header;
    private final int place;
    private final long offset;
    private final Set<String> files;
    private final Set<String> notes;
    private final List<Line.Entry> corrections;
    private final List<Line.Entry> confirmations = new ArrayList<>();
    private long evaluations;
    private long failures;
    private double shortestTimeout = Double.POSITIVE_INFINITY;

    Past(Header header, int place, long offset) {
        this.header = header;
        this.place = place;
        this.offset = offset;
        files = new LinkedHashSet<>(header.all(Header.FILE));
        notes = new LinkedHashSet<>(header.all(Header.NOTE));
        corrections = header.all(Header.CHECK).stream().map(this::check).toList();
    }

    private Line.Entry check(String rest) {
        Line.Entry entry = Line.check(rest);
        Checks.require(entry.point().length == header.start().length, "a check has another number of variables");
        return entry;
    }

    void count(Line.Entry entry) {
        evaluations++;
        failures += entry.outputs().length == 0 ? 1 : 0;
        shortestTimeout = entry.timeout() < shortestTimeout ? entry.timeout() : shortestTimeout;
    }

    /** Takes a line that stands among the evaluations, and returns false if it is one of those. */
    boolean takeRemark(String line) {
        String rest = line.substring(line.indexOf(' ') + 1);
        switch (line.substring(0, line.length() - rest.length()).strip()) {
            case Header.FILE -> files.add(rest);
            case Header.NOTE -> notes.add(rest);
            case Header.CHECK -> confirmations.add(check(rest));
            default -> {
                return false;
            }
        }
        return true;
    }

    public Header header() {
        return header;
    }

    /** Returns its place among the journal's runs, counting from 1. */
    public int place() {
        return place;
    }

    long offset() {
        return offset;
    }

    /** Returns the fingerprint and name of every version of a file under which it ran. */
    public Set<String> files() {
        return files;
    }

    public Set<String> notes() {
        return notes;
    }

    /** Returns the checks that took the place of earlier evaluations, and are this run's first data. */
    List<Line.Entry> corrections() {
        return corrections;
    }

    public boolean hasCorrections() {
        return !corrections.isEmpty();
    }

    public boolean hasValues() {
        return evaluations > failures || corrections.stream().anyMatch(entry -> entry.outputs().length > 0);
    }

    /** Returns the checks that left earlier evaluations standing. */
    List<Line.Entry> confirmations() {
        return confirmations;
    }

    public long evaluations() {
        return evaluations;
    }

    /** Returns what it has spent of its budget, with what it took over as spent. */
    public long spent() {
        return (long) header.numbers(Header.SPENT, 0, 0)[0] + evaluations;
    }

    /** Returns the failures among those. */
    public long spentOnFailures() {
        return (long) header.numbers(Header.SPENT, 0, 0)[1] + failures;
    }

    /** Returns the shortest timeout that an evaluation ran past; infinite if none did. */
    public double shortestTimeout() {
        return shortestTimeout;
    }
}
