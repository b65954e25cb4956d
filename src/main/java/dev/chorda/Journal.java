package dev.chorda;

import dev.chorda.internal.journal.FormatOne;
import dev.chorda.internal.journal.Header;
import dev.chorda.internal.journal.JournalError;
import dev.chorda.internal.journal.JournalFile;
import dev.chorda.internal.journal.Line;
import dev.chorda.internal.journal.Past;
import dev.chorda.internal.journal.Trust;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.Checks;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
 * <p>After a change of a bound, a start, a limit, a formula, the method or the seed, a new run with a new budget is
 * appended, and has all earlier evaluations as data. After a change of the release, the run goes on in that way with what is
 * left of its budget. After a change of the function's {@link #describing description}, its variables or the layout of its
 * outputs, the run is refused with a {@link JournalException}.
 */
public final class Journal {
    static final String IMPORT = "import";

    final Path path;

    /** The lines that it adds to a run's header. */
    final List<String> lines;

    final boolean allowsWarmStart;
    final Consumer<String> noticeObserver;
    final Consumer<String> fileObserver;

    private Journal(
            Path path,
            List<String> lines,
            boolean allowsWarmStart,
            Consumer<String> noticeObserver,
            Consumer<String> fileObserver) {
        this.path = Objects.requireNonNull(path, "the journal's path is null");
        this.lines = lines;
        this.allowsWarmStart = allowsWarmStart;
        this.noticeObserver = Objects.requireNonNull(noticeObserver, "the observer is null");
        this.fileObserver = Objects.requireNonNull(fileObserver, "the observer is null");
    }

    /** Returns the journal in this file, which a run creates if it is absent. */
    public static Journal at(Path path) {
        return new Journal(path, List.of(), false, notice -> {}, name -> {});
    }

    /**
     * Returns this journal with one more fact on which the function's values depend, such as the version of a model.
     * Chorda cannot see into the function, and without this would take an edited model's old values for true.
     */
    public Journal describing(String fact) {
        return with(Header.SIMULATOR, fact);
    }

    /**
     * Returns this journal with a fact on which one named output depends. After a change, only its old values are lost.
     */
    public Journal describingOutput(String name, String fact) {
        return with(Header.READING, name + ": " + fact);
    }

    /**
     * Returns this journal with the fingerprint, such as a hash, of a file that the function reads. An edit may have
     * mended a crash and no more, so the run goes on after a change, and {@link #onChangedFile} hears of it.
     */
    public Journal watching(String name, String fingerprint) {
        Checks.require(fingerprint.matches("\\p{Graph}+"), "the fingerprint of %s must be one word of ASCII", name);
        return with(Header.FILE, fingerprint + " " + name);
    }

    /**
     * Returns this journal with the function's timeout. Evaluations that
     * {@linkplain EvaluationFailedException#timeout() ran past} a shorter one no longer count as failures.
     */
    public Journal withTimeout(double seconds) {
        Checks.require(seconds > 0, "the timeout is %s; it must be positive", seconds);
        return with(Header.TIMEOUT, Double.toString(seconds));
    }

    private Journal with(String word, String rest) {
        return new Journal(
                path,
                Stream.concat(lines.stream(), Stream.of(word + " " + rest)).toList(),
                allowsWarmStart,
                noticeObserver,
                fileObserver);
    }

    /**
     * Returns this journal, set to begin at its best point and trust no old value if its description or a file changed.
     */
    public Journal allowingWarmStart() {
        return new Journal(path, lines, true, noticeObserver, fileObserver);
    }

    /**
     * Returns this journal with an observer, which is told in a sentence when a new run begins from the old ones, and
     * why.
     */
    public Journal onWarmStart(Consumer<String> observer) {
        return new Journal(path, lines, allowsWarmStart, observer, fileObserver);
    }

    /** Returns this journal with an observer of the name of each file under whose other versions values were made. */
    public Journal onChangedFile(Consumer<String> observer) {
        return new Journal(path, lines, allowsWarmStart, noticeObserver, observer);
    }

    /**
     * Hands over the file's evaluations in the order in which they finished. Another process may be appending to it.
     *
     * @throws JournalException if the file is absent or damaged, or a run of this process holds it
     */
    public void forEach(Consumer<Entry> action) {
        opened(false, file -> {
            List<Past> runs = file.runs();
            for (int k = 0; k < runs.size(); k++) {
                Supplier<Line.@Nullable Entry> entries = file.entries(runs.get(k));
                for (Line.Entry line = entries.get(); line != null; line = entries.get()) {
                    action.accept(new Entry(k + 1, line, runs.get(k).header()));
                }
            }
            return runs;
        });
    }

    /**
     * Hands over the evaluations that a run of a problem would have as data, by run and number, each also in that
     * problem's own terms. Another process may be appending to the file.
     *
     * @throws JournalException if the file is absent or damaged, or a run of this process holds it
     */
    public void forEach(Problem problem, BiConsumer<Entry, Evaluation> action) {
        Space space = new Space(problem.variables);
        opened(false, file -> {
            List<Past> all = file.runs();
            Trust trust = new Trust(file, Facts.header(this, problem, IMPORT, 0), problem.outputs);
            trust.forEach(trust.runs(), (run, line, reading) -> {
                double value = problem.outputs.value(reading.responses());
                Sample sample = new Sample(
                        line.number(), space.start(), value, reading.responses(), reading.outputs(), reading.point());
                action.accept(new Entry(run, line, all.get(run - 1).header()), new Evaluation(sample, space, problem));
            });
            return all;
        });
    }

    /**
     * Adds evaluations that were made elsewhere, as a run of their own, and returns how many of them were new. Later
     * runs have them as data.
     *
     * @param outputs what the problem's function would give at each point; an empty array for a failure
     * @throws IllegalArgumentException if an array has the wrong length; nothing is then added
     * @throws JournalException if the file cannot be used, or is of another function
     */
    public int add(Problem problem, List<double[]> points, List<double[]> outputs) {
        return add(problem, points, outputs, k -> "");
    }

    /** As {@link #add(Problem, List, List)}, with the reason for each failure by its place in the lists. */
    public int add(Problem problem, List<double[]> points, List<double[]> outputs, IntFunction<String> reasons) {
        Checks.require(
                points.size() == outputs.size(), "there are %d points but %d results", points.size(), outputs.size());
        Map<List<Double>, Integer> fresh = new LinkedHashMap<>();
        for (int k = 0; k < points.size(); k++) {
            double[] x = points.get(k);
            Checks.require(
                    x.length == problem.dimension() && Vectors.isFinite(x),
                    "point %d needs a finite number for each of the %d variables",
                    k,
                    problem.dimension());
            boolean failed = problem.outputs.responses(x, outputs.get(k)).length == 0;
            fresh.putIfAbsent(key(x, failed ? new double[0] : outputs.get(k), problem), k);
        }
        Header header = Facts.header(this, problem, IMPORT, 0);
        return opened(true, file -> {
            Trust trust = new Trust(file, header, problem.outputs);
            List<Past> runs = file.runs();
            Optional<String> obstacle = runs.isEmpty()
                    ? Optional.empty()
                    : trust.translation(runs.get(runs.size() - 1)).obstacle();
            boolean setsAside = allowsWarmStart
                    && (obstacle.isPresent() || !trust.changedFiles().isEmpty());
            if (!setsAside) {
                refuse(obstacle);
                trust.forEach(
                        trust.runs(),
                        (run, line, old) -> fresh.remove(key(
                                old.point(), old.responses().length == 0 ? new double[0] : old.outputs(), problem)));
            }
            List<Line.Entry> entries = new ArrayList<>();
            for (int k : fresh.values()) {
                entries.add(new Line.Entry(
                        entries.size() + 1L,
                        points.get(k),
                        problem.outputs.isFailure(outputs.get(k)) ? new double[0] : outputs.get(k),
                        reasons.apply(k),
                        Double.NaN));
            }
            if (!entries.isEmpty()) {
                file.beginRun(setsAside ? header.with(Header.PAST, Header.SET_ASIDE) : header);
                file.append(entries);
            }
            return entries.size();
        });
    }

    /** Two evaluations are the same if their points and responses are, whatever further outputs they kept. */
    private static List<Double> key(double[] x, double[] outputs, Problem problem) {
        return Arrays.stream(Vectors.join(x, problem.outputs.responses(x, outputs)))
                .boxed()
                .toList();
    }

    void refuse(Optional<String> obstacle) {
        if (obstacle.isPresent()) {
            throw new JournalException(
                    "the journal " + path + " is of another problem: " + obstacle.get()
                            + "; undo the change, delete the journal, or allow a warm start from its best point",
                    null);
        }
    }

    <T> T opened(boolean toWrite, Function<JournalFile, T> work) {
        try (JournalFile file = toWrite ? JournalFile.open(path) : JournalFile.openToRead(path)) {
            return work.apply(file);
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

        /** Returns which of the journal's runs made it, counting from 1. Each change begins another. */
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

        /** Returns the name of its run's method, or {@code import}. */
        public String method() {
            return header.method().split(" ", -1)[0];
        }

        /** Returns the reason why it failed; empty if it did not, or gave none. */
        public String failure() {
            return line.reason();
        }

        /** Returns the name and length of each named output of its run, in order. Release 0.1.0 kept none. */
        public Map<String, Integer> outputLengths() {
            Map<String, Integer> lengths = new LinkedHashMap<>();
            header.all(Header.OUTPUT)
                    .forEach(rest -> lengths.put(rest.split(" ", 2)[1], Integer.valueOf(rest.split(" ", 2)[0])));
            return lengths;
        }

        /** Returns what the function gave; nothing if the evaluation failed. */
        public double[] outputs() {
            return line.outputs().clone();
        }

        /** Returns whether its outputs are residuals. */
        public boolean hasResiduals() {
            return Facts.hasResiduals(header);
        }

        /**
         * Returns the facts that {@link Journal#describing} gave its run, in order, with blanks for control characters.
         */
        public List<String> description() {
            return header.isFormatOne() ? FormatOne.description(header) : header.all(Header.SIMULATOR);
        }
    }
}
