package dev.chorda.cli.study;

import dev.chorda.Evaluation;
import dev.chorda.Journal;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Reading;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/** A problem file with its journal: what every command works on. */
public final class Study {
    public static final String WARM_START =
            "If the simulator has changed, set the journal's values aside and start from their best point.";

    public final ProblemFile file;
    private final boolean warmStart;
    private final Map<String, String> fingerprints;
    private final Set<String> changedFiles = new LinkedHashSet<>();
    private Shape shape;

    /** Takes whether the journal's values are to be set aside if the simulator has changed. */
    public Study(ProblemFile file, boolean warmStart) throws IOException {
        this(file, warmStart, file.program.fingerprints());
        shape = Shape.recalled(file, warmStart);
    }

    private Study(ProblemFile file, boolean warmStart, Map<String, String> fingerprints) {
        this.file = file;
        this.warmStart = warmStart;
        this.fingerprints = fingerprints;
        shape = Shape.guess(file);
        file.problem(shape, Study::uncalled); // Its formulas may name only what the file declares.
    }

    /** A study that does not look at its journal. */
    public static Study withoutPast(ProblemFile file) {
        return new Study(file, false, Map.of());
    }

    public Shape shape() {
        return shape;
    }

    /**
     * Takes the shape from a reading, unless an earlier one has settled it. Returns whether the layout is now another.
     */
    public boolean learnFrom(Reading reading) {
        Shape before = shape;
        shape = before.isSettled() ? before : Shape.of(file, reading);
        return !shape.isLaidOutAs(before);
    }

    public Problem problem(Function<double[], double[]> function) {
        return file.problem(shape, function);
    }

    /** The problem, for work that evaluates nothing. */
    public Problem problem() {
        return problem(Study::uncalled);
    }

    private static double[] uncalled(double[] x) {
        throw new IllegalStateException("this command runs no simulator");
    }

    /** Takes an observer of what has changed since the journal was written. */
    public Journal journal(Consumer<String> notices) {
        Journal journal = Journal.at(file.journalPath()).onWarmStart(notices).onChangedFile(name -> {
            changedFiles.add(name);
            notices.accept(warning(name));
        });
        List<String> facts = new ArrayList<>(file.program.facts());
        file.variables.stream()
                .filter(Variable::isCategorical)
                .forEach(variable -> facts.add("values of " + variable.name() + " " + variable.categories()));
        for (String fact : facts) {
            journal = journal.describing(fact);
        }
        for (String name : shape.lengths().keySet()) {
            Output output = file.outputs.stream()
                    .filter(declared -> declared.name().equals(name))
                    .findFirst()
                    .orElse(Output.inJson(name));
            journal = journal.describingOutput(name, output.fact());
        }
        for (Map.Entry<String, String> fingerprint : fingerprints.entrySet()) {
            journal = journal.watching(fingerprint.getKey(), fingerprint.getValue());
        }
        journal = Double.isFinite(file.program.timeout) ? journal.withTimeout(file.program.timeout) : journal;
        return warmStart ? journal.allowingWarmStart() : journal;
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

    /** An edit may be a mended crash or another model. Only the user knows which, so it is no reason to refuse. */
    public List<String> warnings() {
        return changedFiles.stream().map(Study::warning).toList();
    }

    private static String warning(String changedFile) {
        return changedFile + " has changed since some of the journal's values were made; if it now gives other"
                + " values, pass --warm-start to set those aside";
    }
}
