package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Seeds;
import dev.chorda.internal.journal.Header;
import dev.chorda.internal.journal.JournalError;
import dev.chorda.internal.journal.JournalFile;
import dev.chorda.internal.journal.Lens;
import dev.chorda.internal.journal.Line;
import dev.chorda.internal.journal.Past;
import dev.chorda.internal.journal.Translation;
import dev.chorda.internal.journal.Trust;
import dev.chorda.internal.journal.Turns;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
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
import java.util.function.UnaryOperator;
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
 * <p>Before a run builds on old evaluations, it calls the function once at their best design, outside the budget. If the
 * values differ by more than their rounding or noise, it sets aside what they contradict, and goes on.
 *
 * <p>After a change of a bound, a start, a limit, a formula, the method or the seed, a new run with a new budget is
 * appended, and has all earlier evaluations as data. After a change of the release, the run goes on in that way with what is
 * left of its budget. After a change of the function's {@link #describing description}, its variables or the layout of its
 * outputs, the run is refused with a {@link JournalException}.
 */
public final class Journal {
    /** A line for a run's header, after those before it. A journal may be given thousands, one at a time. */
    private record Lines(String last, @Nullable Lines before) {}

    /** What a run does about its past, and whom it tells. */
    record Policy(
            boolean allowsWarmStart,
            boolean trusts,
            Lens lens,
            Consumer<String> notices,
            Consumer<String> changedFiles) {}

    final Path path;
    final Policy policy;
    private final @Nullable Lines lines;

    private Journal(Path path, @Nullable Lines lines, Policy policy) {
        this.path = path;
        this.lines = lines;
        this.policy = policy;
    }

    /** Returns the journal in this file, which a run creates if it is absent. */
    public static Journal at(Path path) {
        return new Journal(
                Objects.requireNonNull(path, "the journal's path is null"),
                null,
                new Policy(false, false, Lens.PLAIN, notice -> {}, name -> {}));
    }

    /** Returns the lines that it adds to a run's header. */
    List<String> lines() {
        Deque<String> all = new ArrayDeque<>();
        for (Lines rest = lines; rest != null; rest = rest.before) {
            all.addFirst(rest.last);
        }
        return List.copyOf(all);
    }

    /**
     * Returns this journal with one more fact on which the function's values depend, such as the version of a model.
     * The check of one design cannot see an edit that leaves that design's values as they were.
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

    /** Returns this journal with a text that its runs keep for the caller, such as a unit. Nothing depends on it. */
    public Journal noting(String note) {
        return with(Header.NOTE, note);
    }

    private Journal with(String word, String rest) {
        return new Journal(path, new Lines(word + " " + rest, lines), policy);
    }

    /** Returns this journal, set to take its old values for true without running any design again. */
    public Journal trusting() {
        return new Journal(
                path,
                lines,
                new Policy(policy.allowsWarmStart, true, policy.lens, policy.notices, policy.changedFiles));
    }

    /**
     * Returns this journal for a function that rounds its point before it works on it. Each old evaluation then counts
     * as one of the rounded point. The map may write to its argument.
     */
    public Journal roundingPoints(UnaryOperator<double[]> rounding) {
        Objects.requireNonNull(rounding, "the rounding is null");
        return new Journal(
                path,
                lines,
                new Policy(
                        policy.allowsWarmStart,
                        policy.trusts,
                        new Lens(rounding, policy.lens.restorer()),
                        policy.notices,
                        policy.changedFiles));
    }

    /** Works out named outputs anew from what an old evaluation kept. */
    @FunctionalInterface
    public interface Restorer {
        /**
         * Writes over the NaN in the outputs that it can work out. The point and the outputs are in the present
         * problem's order, and the surplus follows the named outputs in {@link Entry#outputs}.
         */
        void restore(Entry entry, double[] point, double[] outputs);
    }

    /**
     * Returns this journal for a function that gives any count of further numbers after its named outputs, such as a time
     * series from which it has worked those out. The journal keeps this surplus, and the method never sees it. An old
     * evaluation that lacks an output which is now needed goes to the restorer.
     */
    public Journal keepingSurplus(Restorer restorer) {
        Objects.requireNonNull(restorer, "the restorer is null");
        Lens lens = new Lens(
                policy.lens.rounding(),
                (run, line, point, outputs) -> restorer.restore(new Entry(run, line), point, outputs));
        return new Journal(
                path,
                lines,
                new Policy(policy.allowsWarmStart, policy.trusts, lens, policy.notices, policy.changedFiles));
    }

    /**
     * Returns this journal, set to begin at its best point and trust no old value if its description or a file changed.
     */
    public Journal allowingWarmStart() {
        return new Journal(
                path, lines, new Policy(true, policy.trusts, policy.lens, policy.notices, policy.changedFiles));
    }

    /**
     * Returns this journal with an observer, which is told in a sentence when old values are set aside, or a new run
     * begins from the old ones, and why.
     */
    public Journal onWarmStart(Consumer<String> observer) {
        Objects.requireNonNull(observer, "the observer is null");
        return new Journal(
                path,
                lines,
                new Policy(policy.allowsWarmStart, policy.trusts, policy.lens, observer, policy.changedFiles));
    }

    /** Returns this journal with an observer of the name of each file under whose other versions values were made. */
    public Journal onChangedFile(Consumer<String> observer) {
        Objects.requireNonNull(observer, "the observer is null");
        return new Journal(
                path, lines, new Policy(policy.allowsWarmStart, policy.trusts, policy.lens, policy.notices, observer));
    }

    /**
     * Does some work once no other process or thread is in such a turn at this file. Where a second run would be
     * refused, a second turn waits, so many jobs may each add a result at once.
     *
     * @throws JournalException if the file beside the journal, through which turns wait, cannot be written
     */
    public <T> T inTurn(Supplier<T> work) {
        try {
            return Turns.take(path, work);
        } catch (JournalError e) {
            throw new JournalException(String.valueOf(e.getMessage()), e.getCause());
        }
    }

    /**
     * Hands over the file's evaluations in the order in which they finished. A run may be appending to it.
     *
     * @throws JournalException if the file is absent or damaged
     */
    public void forEach(Consumer<Entry> action) {
        opened(false, new Header("", "", List.of(), new double[0]), file -> {
            for (Past run : file.runs()) {
                Supplier<Line.@Nullable Entry> entries = file.entries(run);
                for (Line.Entry line = entries.get(); line != null; line = entries.get()) {
                    action.accept(new Entry(run, line));
                }
            }
            return file.runs();
        });
    }

    /**
     * Hands over the evaluations that a run of a problem would have as data, by run and number, each also in that
     * problem's own terms. A run may be appending to the file.
     *
     * @throws JournalException if the file is absent or damaged
     */
    public void forEach(Problem problem, BiConsumer<Entry, Evaluation> action) {
        Space space = new Space(problem.variables);
        Header header = Facts.header(this, problem, Header.IMPORT, 0);
        opened(false, header, file -> {
            new Trust(file, header, problem.outputs, policy.lens).forEach(datum -> {
                Translation.Reading reading = datum.reading();
                double value = problem.outputs.value(reading.responses());
                Sample sample = new Sample(
                        datum.entry().number(),
                        space.start(),
                        value,
                        reading.responses(),
                        reading.outputs(),
                        Arrays.copyOf(reading.point(), problem.dimension()),
                        Seeds.of(reading.point(), problem.dimension()));
                action.accept(new Entry(datum.run(), datum.entry()), new Evaluation(sample, space, problem));
            });
            return file.runs();
        });
    }

    /**
     * Adds evaluations that were made elsewhere, as a run of their own, and returns how many of them were new. Later
     * runs have them as data. They take the place of other values that the journal has for the same design, and the
     * {@linkplain #onWarmStart observer} hears of that.
     *
     * @param points each followed by its seed, if the problem has {@linkplain Problem.Builder#seededOutputs seeded outputs}
     * @param outputs what the problem's function would give at each point; an empty array for a failure
     * @throws IllegalArgumentException if an array has the wrong length; nothing is then added
     * @throws JournalException if the file cannot be used, or is of another function
     */
    public int add(Problem problem, List<double[]> points, List<double[]> outputs) {
        return add(problem, points, outputs, k -> "");
    }

    /** As {@link #add(Problem, List, List)}, with the reason for each failure by its place in the lists. */
    public int add(Problem problem, List<double[]> points, List<double[]> outputs, IntFunction<String> reasons) {
        return new JournalImport(this, problem).add(points, outputs, reasons);
    }

    void refuse(Optional<String> obstacle) {
        if (obstacle.isPresent()) {
            throw new JournalException(
                    "the journal " + path + " is of another problem: " + obstacle.get()
                            + "; undo the change, delete the journal, or allow a warm start from its best point",
                    null);
        }
    }

    <T> T opened(boolean toWrite, Header now, Function<JournalFile, T> work) {
        try (JournalFile file = toWrite ? JournalFile.open(path, now) : JournalFile.openToRead(path, now)) {
            return work.apply(file);
        } catch (JournalError e) {
            throw new JournalException(String.valueOf(e.getMessage()), e.getCause());
        }
    }

    /** One evaluation in a journal. It is immutable. */
    public static final class Entry {
        private final Past run;
        private final Line.Entry line;
        private final Header header;

        private Entry(Past run, Line.Entry line) {
            this.run = run;
            this.line = line;
            this.header = run.header();
        }

        /** Returns which of the journal's runs made it, counting from 1. Each change begins another. */
        public int run() {
            return run.place();
        }

        /** Returns its place in that run, counting from 1; 0 for a check that took the place of old values. */
        public long number() {
            return line.number();
        }

        /** Returns the point. */
        public double[] point() {
            return Arrays.copyOf(line.point(), line.point().length - (header.isSeeded() ? 1 : 0));
        }

        /** Returns the seed that the function got, or 0 if it takes none. */
        public int seed() {
            return header.isSeeded() ? (int) line.point()[line.point().length - 1] : 0;
        }

        /** Returns the name of its run's method, or {@code import}. */
        public String method() {
            return header.method().split(" ", -1)[0];
        }

        /** Returns when it began, if its run kept workers busy and called the function itself. */
        public Optional<Instant> began() {
            return Optional.ofNullable(line.timing())
                    .map(timing -> Instant.ofEpochMilli(Math.round(1e3 * timing.start())));
        }

        /** Returns how long it took, if its beginning is known. */
        public Optional<Duration> duration() {
            return Optional.ofNullable(line.timing())
                    .map(timing -> Duration.ofMillis(Math.round(1e3 * timing.seconds())));
        }

        /** Returns the reason why it failed; empty if it did not, or gave none. */
        public String failure() {
            return line.reason();
        }

        /** Returns the name and length of each named output of its run, in order.  There may be none. */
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
            return header.all(Header.SIMULATOR);
        }

        /** Returns the texts that {@link Journal#noting} gave its run, the earliest first. */
        public List<String> notes() {
            return List.copyOf(run.notes());
        }
    }
}
