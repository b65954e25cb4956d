package dev.chorda.cli.study;

import dev.chorda.Evaluation;
import dev.chorda.Journal;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.cli.problemfile.Overlay;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Series;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Reading;
import dev.chorda.cli.reading.Surroundings;
import dev.chorda.cli.simulator.Fingerprints;
import dev.chorda.cli.simulator.Program;
import dev.chorda.cli.tables.Results;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A problem file with its journal: what every command works on. */
public final class Study {
    public final ProblemFile file;

    final boolean hasJournal;
    private final boolean warmStart;
    private final Map<String, String> fingerprints;
    private final Set<String> changedFiles = new LinkedHashSet<>();

    /** Those of the tables that this command has been given. */
    private final Map<String, String> units = new LinkedHashMap<>();

    private Shape shape;

    /** How many evaluations the journal's runs had made when it was first read. */
    private long madeBefore;

    /** Whether a reading of another shape is a failure, and not news. */
    private boolean isSettled;

    /** Takes whether the journal's values are to be set aside if the simulator has changed. */
    public Study(ProblemFile file, boolean warmStart) throws IOException {
        this(file, warmStart, Fingerprints.of(file.simulator.program), true);
        recallShape();
    }

    private Study(ProblemFile file, boolean warmStart, Map<String, String> fingerprints, boolean hasJournal) {
        this.hasJournal = hasJournal;
        this.file = file;
        this.warmStart = warmStart;
        this.fingerprints = fingerprints;
        shape = Shape.guess(file);
        file.problem(shape, Study::uncalled); // Its formulas may name only what the file declares.
    }

    /** A study that does not look at its journal. */
    public static Study withoutPast(ProblemFile file) {
        return new Study(file, false, Map.of(), false);
    }

    /** Takes the shape of the journal's latest result. It is only a guess if the old values may be set aside. */
    private void recallShape() {
        AtomicReference<Journal.@Nullable Entry> latest = new AtomicReference<>();
        madeBefore = countMade(entry -> latest.set(entry.outputs().length > 0 ? entry : latest.get()));
        Journal.Entry entry = latest.get();
        if (entry == null) {
            return;
        }
        shape = new Recollection(file, entry).shape();
        Map<String, Integer> lengths = entry.outputLengths();
        boolean nowAVector = file.declared.all().stream()
                .anyMatch(output -> output.all()
                        && lengths.getOrDefault(output.name(), 1) == 1
                        && !shape.series().names.contains(output.name()));
        isSettled = shape.isKnown() && !warmStart && !nowAVector;
    }

    private long countMade(Consumer<Journal.Entry> observer) {
        AtomicLong made = new AtomicLong();
        if (Files.exists(file.journalPath())) {
            Journal.at(file.journalPath())
                    .forEach(observer.andThen(
                            entry -> made.addAndGet(entry.method().equals("import") ? 0 : 1)));
        }
        return made.get();
    }

    /** The evaluations that this command has made, without its checks. */
    public long newEvaluations() {
        return countMade(entry -> {}) - madeBefore;
    }

    private Stream<String> patterned() {
        return file.declared.all().stream()
                .filter(output -> output.pattern() != null)
                .map(Output::name);
    }

    public Shape shape() {
        return shape;
    }

    /**
     * Prepares for readings of the simulator. If the first is that of a check, it is of a design that had the journal's
     * shape, so that another shape shows an edited model.
     */
    public void expectSimulator(boolean beginsWithCheck) {
        isSettled &= !beginsWithCheck && patterned().allMatch(shape.surroundings()::containsKey);
    }

    /** The outputs of a reading. The first that can be read settles the shape. */
    public double[] outputsOf(double[] x, Reading reading) throws EvaluationFailure {
        Series series = isSettled ? shape.series() : seriesAfter(reading);
        reading.values.putAll(series.computed(x, reading.values));
        Shape next = isSettled ? shape : shapeAfter(reading, series);
        double[] outputs = next.flattened(reading);
        if (!isSettled) {
            file.problem(next, Study::uncalled); // Only now can the lengths in its formulas be checked.
        }
        shape = next;
        isSettled = true;
        return outputs;
    }

    /** An output that may vary is a series if it is a vector, unless the journal has it with this very length. */
    private Series seriesAfter(Reading reading) {
        return new Series(
                file,
                file.mayVary().stream()
                        .filter(name -> shape.series().names.contains(name)
                                || reading.values.getOrDefault(name, new double[1]).length
                                        != shape.lengths().getOrDefault(name, 1))
                        .toList());
    }

    /** It keeps what still fits, so that a run can be replayed though a remark or an unasked number has come or gone. */
    private Shape shapeAfter(Reading reading, Series series) {
        Map<String, Surroundings> surroundings = new LinkedHashMap<>(shape.surroundings());
        reading.surroundings()
                .forEach((name, now) ->
                        surroundings.merge(name, now, (old, fresh) -> old.unit().equals(fresh.unit()) ? old : fresh));
        return (shape.hasLengthsOf(reading) && series.names.equals(shape.series().names)
                        ? shape
                        : Shape.of(file, reading, series))
                .among(surroundings);
    }

    /** The outputs of a row of a table; none if it failed. */
    public double[] outputsOf(double[] x, Results.Row row) throws IOException {
        Reading reading = row.reading();
        try {
            return reading == null ? new double[0] : outputsOf(x, reading);
        } catch (EvaluationFailure e) {
            throw new IOException(row.place() + ": " + e.getMessage(), e);
        }
    }

    /** Refuses tables that give a column another unit than each other, or than those whose rows the journal has. */
    public void requireOneUnitEach(List<Results> tables) throws IOException {
        Map<String, String> earlier = new HashMap<>();
        Set<Integer> runs = new HashSet<>();
        if (!warmStart && tables.stream().anyMatch(table -> !table.units.isEmpty())) {
            forEach((entry, evaluation) -> earlier.putAll(runs.add(entry.run()) ? Notes.UNIT.in(entry) : Map.of()));
        }
        for (Results table : tables) {
            for (Map.Entry<String, String> column : table.units.entrySet()) {
                String known = earlier.putIfAbsent(column.getKey(), column.getValue());
                if (known != null && !known.equals(column.getValue())) {
                    throw new IOException(table.path + " gives " + column.getKey() + " in " + column.getValue()
                            + ", and an earlier table gave it in " + known
                            + "; convert the column, since Chorda converts no unit");
                }
            }
            units.putAll(table.units);
        }
    }

    public Problem problem(Function<double[], double[]> function) {
        return hasJournal ? file.problem(shape, function) : file.nominalProblem(shape, function);
    }

    /** The problem, for work that evaluates nothing. */
    public Problem problem() {
        return file.problem(shape, Study::uncalled);
    }

    private static double[] uncalled(double[] x) {
        throw new IllegalStateException("this command runs no simulator");
    }

    /** Takes an observer of what has changed since the journal was written. */
    public Journal journal(Consumer<String> notices) {
        Program program = file.simulator.program;
        Journal journal = Journal.at(file.journalPath())
                .roundingPoints(this::onTheGrid)
                .onWarmStart(notices)
                .onChangedFile(name -> {
                    changedFiles.add(name);
                    notices.accept(warning(name));
                });
        List<String> facts = new ArrayList<>(program.facts());
        file.variables.stream()
                .filter(Variable::isCategorical)
                .forEach(variable -> facts.add("values of " + variable.name() + " " + variable.categories()));
        for (String fact : facts) {
            journal = journal.describing(fact);
        }
        Map<String, Output> declared =
                file.declared.all().stream().collect(Collectors.toMap(Output::name, output -> output));
        Map<String, String> computed = shape.series().facts();
        for (String name : shape.lengths().keySet()) {
            journal = journal.describingOutput(
                    name,
                    computed.getOrDefault(
                            name,
                            declared.getOrDefault(name, Output.inJson(name)).fact()));
        }
        journal = Notes.SERIES
                .addTo(journal, Recollection.notesOn(file, shape.series()))
                .keepingSurplus(
                        (entry, point, outputs) -> new Recollection(file, entry).restore(shape, point, outputs));
        for (Map.Entry<String, String> fingerprint : fingerprints.entrySet()) {
            journal = journal.watching(fingerprint.getKey(), fingerprint.getValue());
        }
        journal = Notes.UNIT.addTo(Notes.PRINTED.addTo(journal, shape.surroundings()), units);
        journal = Double.isFinite(program.timeout()) ? journal.withTimeout(program.timeout()) : journal;
        return warmStart ? journal.allowingWarmStart() : journal;
    }

    /** A variable that its format makes discrete has no other values, and the program saw no others before. */
    private double[] onTheGrid(double[] x) {
        Arrays.setAll(
                x,
                j -> file.variables.get(j).isDiscrete() ? file.variables.get(j).seen(x[j]) : x[j]);
        return x;
    }

    /** What {@code solve} would answer if it were stopped before its first evaluation. */
    public Result recall() {
        return file.run.solver.recall(
                problem(), file.run.options().journal(journal(notice -> {})).build());
    }

    /** Hands over every evaluation that holds for the problem as the file now states it. */
    public void forEach(BiConsumer<Journal.Entry, Evaluation> action) {
        if (Files.exists(file.journalPath())) {
            journal(notice -> {}).forEach(problem(), action);
        }
    }

    /** The measurements beside what was simulated for them at a design of the journal. */
    public List<Overlay> overlaysAt(double[] x) {
        Map<String, double[]> outputs = new HashMap<>();
        if (file.vocabulary.hasData()) {
            forEach((entry, evaluation) -> {
                if (!evaluation.failed() && Arrays.equals(evaluation.point(), x)) {
                    outputs.putAll(new Recollection(file, entry).outputs(shape, evaluation));
                }
            });
        }
        return outputs.isEmpty() ? List.of() : Overlay.of(file, x, outputs);
    }

    /** Does some work once no other turn is under way, since the jobs of an array may all tell at once. */
    public static int inTurn(ProblemFile file, Work work) {
        return Journal.at(file.journalPath()).inTurn(() -> {
            try {
                return work.run();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    /** Work on the journal. */
    public interface Work {
        int run() throws IOException;
    }

    /** A check sees one design. Only the user knows whether an edit has changed the others. */
    public List<String> warnings() {
        return changedFiles.stream().map(Study::warning).toList();
    }

    private static String warning(String changedFile) {
        return changedFile + " has changed since some of the journal's values were made; if it now gives other"
                + " values for any of their designs, pass --warm-start to set those aside";
    }
}
