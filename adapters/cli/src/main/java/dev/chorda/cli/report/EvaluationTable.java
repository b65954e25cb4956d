package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.Journal;
import dev.chorda.cli.problemfile.Chance;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.reading.Reading;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Quantity;
import dev.chorda.cli.study.Study;
import dev.chorda.support.internal.Csv;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** A study's evaluations as CSV, written a row at a time. {@code --import} reads it back. */
public final class EvaluationTable {

    /** Spreadsheets have 16,384 columns. A longer vector stays in the journal. */
    private static final int LONGEST_VECTOR = 10_000;

    private final Study study;
    private final Writer out;
    private final List<Quantity> objectives;
    private final List<Quantity> limits;

    /** They come last, so that the other columns keep their places. */
    private final List<Quantity> outputs;

    private boolean headed;

    public EvaluationTable(Study study, Writer out) {
        this.study = study;
        this.out = out;
        objectives = Quantity.objectives(study.file);
        limits = Quantity.limits(study.file).stream()
                .filter(limit -> goalNamedAs(limit)
                        .map(goal -> !goal.formula().equals(formulaOf(limit)))
                        .orElse(true))
                .toList();
        outputs = Quantity.otherOutputs(study).stream()
                .filter(output -> study.shape().lengths().getOrDefault(output.name(), 1) <= LONGEST_VECTOR)
                .toList();
    }

    private Optional<ProblemFile.Goal> goalNamedAs(Quantity limit) {
        return study.file.goals.stream()
                .filter(goal -> goal.name().equals(limit.name()))
                .findFirst();
    }

    private static String formulaOf(Quantity limit) {
        return Objects.requireNonNull(limit.limit()).formula();
    }

    /** A limit's heading, which gives way to a variable or an objective of the same name. */
    private String headingOf(Quantity limit) {
        if (goalNamedAs(limit).isEmpty() && !isVariable(limit.name())) {
            return limit.name();
        }
        return limit.name()
                + (formulaOf(limit).equals(limit.name()) && !isVariable(limit.name()) ? " (output)" : " (limit)");
    }

    private boolean isVariable(String name) {
        return study.file.variables.stream()
                .anyMatch(variable -> variable.name().equals(name));
    }

    public void add(Journal.Entry entry, History.Row row) {
        Evaluation evaluation = row.evaluation();
        List<Object> cells = new ArrayList<>(List.of(entry.run(), row.place()));
        addEntries(cells, objectives, evaluation);
        cells.add(evaluation.failed() ? "" : evaluation.violation());
        cells.addAll(study.file
                .named(Chance.call(evaluation.point(), evaluation.seed()))
                .values());
        addEntries(cells, limits, evaluation);
        cells.add(row.failure());
        addEntries(cells, outputs, evaluation);
        try {
            out.write(headed ? Csv.line(cells) : Csv.line(headings(evaluation)) + Csv.line(cells));
            headed = true;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void addEntries(List<Object> cells, List<Quantity> quantities, Evaluation evaluation) {
        for (Quantity quantity : quantities) {
            Arrays.stream(quantity.entries().apply(evaluation))
                    .forEach(value -> cells.add(Double.isNaN(value) ? "" : value));
        }
    }

    private List<String> headings(Evaluation any) {
        List<String> headings =
                new ArrayList<>(List.of(study.file.ownHeading("run"), study.file.ownHeading("evaluation")));
        objectives.forEach(
                objective -> headings.add(objective.name() + (isVariable(objective.name()) ? " (objective)" : "")));
        headings.add(study.file.ownHeading("violation"));
        study.file.variables.forEach(variable -> headings.add(variable.name()));
        if (study.file.chance.isSeeded) {
            headings.add(study.file.ownHeading(Chance.SEED));
        }
        limits.forEach(limit ->
                headings.addAll(Shape.columns(headingOf(limit), limit.entries().apply(any).length)));
        headings.add(study.file.ownHeading(Reading.FAILURE));
        outputs.forEach(output -> headings.addAll(Shape.columns(
                study.file.headingOf(output.name()), output.entries().apply(any).length)));
        return headings;
    }
}
