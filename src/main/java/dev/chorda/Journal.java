package dev.chorda;

import dev.chorda.internal.journal.Header;
import dev.chorda.internal.journal.JournalError;
import dev.chorda.internal.journal.JournalFile;
import dev.chorda.internal.journal.Line;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A text file that holds every evaluation of a run, each on the disk before the method uses it. A run that finds its
 * own evaluations there takes them instead of calling the function, and so goes on where it was stopped, with the same
 * bits as if it never had been. This object only names the file; it is immutable.
 *
 * <pre>{@code
 * RunOptions options = RunOptions.builder()
 *         .journal(Journal.at(Path.of("wing.journal")).describing("mesh 3"))
 *         .build();
 * }</pre>
 *
 * <p>If the journal was written with another method or seed, or by a release whose steps differ, a new run starts from
 * its best point and is appended to it. If its problem differs, the run is refused with a {@link JournalException}.
 */
public final class Journal {
    final Path path;
    final List<String> description;
    final boolean warmStartAfterAnyChange;
    final Consumer<String> noticeObserver;

    private Journal(
            Path path, List<String> description, boolean warmStartAfterAnyChange, Consumer<String> noticeObserver) {
        this.path = Objects.requireNonNull(path, "the journal's path is null");
        this.description = description;
        this.warmStartAfterAnyChange = warmStartAfterAnyChange;
        this.noticeObserver = Objects.requireNonNull(noticeObserver, "the observer is null");
    }

    /** Returns the journal in this file, which a run creates if it is absent. */
    public static Journal at(Path path) {
        return new Journal(path, List.of(), false, notice -> {});
    }

    /**
     * Returns this journal with one more fact about the problem, such as the version of a model. Chorda sees a change
     * in the variables or the limits by itself, but cannot see into the function.
     */
    public Journal describing(String fact) {
        return new Journal(
                path,
                Stream.concat(description.stream(), Stream.of(fact)).toList(),
                warmStartAfterAnyChange,
                noticeObserver);
    }

    /** Returns this journal, set to start from its best point also after a change in the problem or in a setting. */
    public Journal allowingWarmStart() {
        return new Journal(path, description, true, noticeObserver);
    }

    /** Returns this journal with an observer, which is told in a sentence when a run makes a warm start, and why. */
    public Journal onWarmStart(Consumer<String> observer) {
        return new Journal(path, description, warmStartAfterAnyChange, observer);
    }

    /**
     * Hands over the file's evaluations in the order in which they finished. Another process may be appending to it.
     *
     * @throws JournalException if the file is absent or damaged, or a run of this process holds it
     */
    public void forEach(Consumer<Entry> action) {
        try (JournalFile file = JournalFile.openToRead(path)) {
            // Runs are told apart by their headers, of which the reader makes one for each.
            List<Header> runs = new ArrayList<>();
            file.forEach((header, line) -> {
                if (runs.isEmpty() || !runs.get(runs.size() - 1).equals(header)) {
                    runs.add(header);
                }
                action.accept(new Entry(runs.size(), line, header));
            });
        } catch (JournalError e) {
            throw new JournalException(String.valueOf(e.getMessage()), e.getCause());
        }
    }

    /** One evaluation in a journal. It is immutable. */
    public static final class Entry {
        private final int run;
        private final Line.Entry line;
        private final Header header;

        private Entry(int run, Line.Entry line, Header header) {
            this.run = run;
            this.line = line;
            this.header = header;
        }

        /** Returns which of the journal's runs made it, counting from 1. Each warm start begins another. */
        public int run() {
            return run;
        }

        /** Returns its place in that run, counting from 1. */
        public long number() {
            return line.number();
        }

        /** Returns the point. */
        public double[] point() {
            return line.point().clone();
        }

        /** Returns the objective or the residuals, then any black-box constraints; nothing if the evaluation failed. */
        public double[] outputs() {
            return line.outputs().clone();
        }

        /** Returns whether its outputs are residuals. */
        public boolean hasResiduals() {
            return header.hasResiduals();
        }

        /** Returns the facts that {@link Journal#describing} gave its run, in order, with blanks for control characters. */
        public List<String> description() {
            return header.description();
        }
    }
}
