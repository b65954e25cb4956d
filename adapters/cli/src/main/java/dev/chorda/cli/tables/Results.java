package dev.chorda.cli.tables;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.Evaluation;
import dev.chorda.cli.problemfile.Chance;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.reading.Cells;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Printout;
import dev.chorda.cli.reading.Reading;
import dev.chorda.cli.reading.Remarks;
import dev.chorda.support.internal.Csv;
import dev.chorda.support.internal.Suggestions;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Results that were made elsewhere: a table as a spreadsheet saves it, or JSON objects, one on each line. */
public final class Results {
    public static final String ID = "id";

    /**
     * One evaluation.
     *
     * @param place the file and the line, for messages
     * @param point NaN for each variable that is not given
     * @param lastDigits a unit in the last digit that each of those shows
     * @param seed NaN if it is not given, or the program takes none
     * @param reading null if it failed
     */
    public record Row(
            String place,
            String id,
            double[] point,
            double[] lastDigits,
            double seed,
            @Nullable Reading reading,
            String failure) {

        public boolean hasSameResults(Row other) {
            Reading theirs = other.reading;
            return (reading == null || theirs == null)
                    ? (reading == null && theirs == null)
                    : reading.values.entrySet().stream()
                            .allMatch(own -> Arrays.equals(own.getValue(), theirs.values.get(own.getKey())));
        }

        /** Whether its results are those of an evaluation, in the fifteen digits that a spreadsheet keeps. */
        public boolean agreesWith(Shape shape, Evaluation evaluation) {
            if (reading == null) {
                return evaluation.failed();
            }
            return reading.values.entrySet().stream()
                    .filter(own -> shape.lengths().containsKey(own.getKey()))
                    .allMatch(own -> {
                        double[] kept = evaluation.output(own.getKey());
                        return kept.length == own.getValue().length
                                && IntStream.range(0, kept.length)
                                        .allMatch(k ->
                                                Math.abs(kept[k] - own.getValue()[k]) <= 1e-14 * Math.abs(kept[k]));
                    });
        }
    }

    /** What people and spreadsheets put in the cell of a run that gave no result. */
    private static final Pattern FAILED =
            Pattern.compile("(?i)fail(?:ed)?|error|crash(?:ed)?|[-+]?(?:nan|inf|infinity)|#(?:div/0|num|value)!");

    private static final Pattern JSON_ARRAY = Pattern.compile("\\s*+\\[\\s*+\\{");

    public final List<Row> rows = new ArrayList<>();

    public final Path path;

    /** The unit of each variable and output that has one. */
    public final Map<String, String> units = new LinkedHashMap<>();

    /** Rows that have neither results nor a failure, as those of a sheet that is still being filled in. */
    public int blanks;

    /** The rows of a table that give numbers. */
    private final List<Table.Row> withNumbers = new ArrayList<>();

    private final ProblemFile file;

    /** The headings, and the keys in JSON, of a point's id and of the reason for a failure. */
    private final String idKey;

    private final String failureKey;

    /** From a heading or a name to a column. Letter case counts only where the user's names need it, as d and D do. */
    private final UnaryOperator<String> naming;

    /** The table's columns by what they hold: their names, also without a unit in brackets. */
    private final Map<String, String> columns = new HashMap<>();

    /** Takes the names that must head the table, besides the outputs. */
    public Results(ProblemFile file, Path path, String text, List<String> keys) throws IOException {
        this.file = file;
        this.path = path;
        idKey = file.ownHeading(ID);
        failureKey = file.ownHeading(Reading.FAILURE);
        List<String> names = Stream.of(
                        file.variables.stream().map(Variable::name),
                        file.declared.all().stream().map(Output::name),
                        file.goals.stream().map(ProblemFile.Goal::name),
                        file.limits.stream().map(ProblemFile.Limit::name))
                .flatMap(Function.identity())
                .distinct()
                .toList();
        boolean foldsCase = tellsApart(Table::columnName, names);
        naming = cell -> foldsCase ? Table.columnName(Csv.unguarded(cell)) : Table.spelling(Csv.unguarded(cell));
        if (text.stripLeading().startsWith("{")) {
            readJson(path, text);
            return;
        }
        if (JSON_ARRAY.matcher(text).lookingAt()) {
            readArray(path, text);
            return;
        }
        List<String> wanted = keys.stream().map(naming).toList();
        if (!tellsApart(naming, names)) {
            throw new IOException("a table cannot tell apart names that differ only in blanks and dashes, as some in "
                    + file.path + " do; give a JSON object on each line instead");
        }
        Table table = Table.read(
                path,
                text,
                naming,
                cells -> wanted.stream()
                        .allMatch(key -> cells.contains(key)
                                || cells.stream()
                                        .anyMatch(cell ->
                                                Remarks.withoutUnit(cell).equals(key))),
                "the columns " + String.join(", ", keys) + ", and does not begin with JSON");
        table.columns().forEach(column -> columns.merge(Remarks.withoutUnit(column), column, (one, other) -> ""));
        table.columns().forEach(column -> columns.put(column, column));
        Map<String, List<String>> outputs = new LinkedHashMap<>();
        for (Output output : file.declared.all()) {
            boolean asResiduals = file.declared.mayBeResiduals(output)
                    && !columnsOf(Output.RESIDUALS).isEmpty();
            String name = asResiduals ? Output.RESIDUALS : output.name();
            outputs.put(name, columnsOf(name));
            if (columnsOf(name).isEmpty()) {
                throw new IOException(path + " has no single column for the output " + name + ", and no entries from "
                        + name + "[1] on without a gap; its columns are "
                        + Printout.excerpt(String.join(", ", table.columns())));
            }
        }
        List<Table.Row> all = table.rows();
        boolean hasUnitRow = all.size() > 1 && holdsUnits(table, all.get(0));
        for (Table.Row row : all.subList(hasUnitRow ? 1 : 0, all.size())) {
            refuseSummary(table, row);
            add(row, outputs);
        }
        Map<String, List<String>> read = new LinkedHashMap<>(outputs);
        file.variables.stream()
                .filter(variable ->
                        !variable.isCategorical() && !column(variable.name()).isEmpty())
                .forEach(variable -> read.put(variable.name(), List.of(column(variable.name()))));
        readRemarks(table, read, hasUnitRow ? all.get(0)::text : column -> "");
    }

    /** Takes the columns of each variable and output, and the cells in the row of units. */
    private void readRemarks(Table table, Map<String, List<String>> read, UnaryOperator<String> below)
            throws IOException {
        for (Map.Entry<String, List<String>> own : read.entrySet()) {
            List<String> names = Shape.columns(own.getKey(), own.getValue().size());
            for (int k = 0; k < names.size(); k++) {
                String column = own.getValue().get(k);
                String unit = Remarks.unitOf(table, column, below.apply(column), withNumbers, path);
                if (!unit.isEmpty()) {
                    units.put(names.get(k), unit);
                }
            }
        }
        Set<String> used = read.values().stream().flatMap(List::stream).collect(Collectors.toSet());
        Remarks.requireNoDoubt(
                withNumbers,
                table.columns().stream()
                        .filter(column -> !used.contains(column))
                        .toList());
    }

    private static boolean tellsApart(UnaryOperator<String> naming, List<String> names) {
        return names.stream().map(naming).distinct().count() == names.size();
    }

    /** A run's row has an id, a category or a number. */
    private boolean holdsUnits(Table table, Table.Row row) {
        return row.text(idKey).isEmpty()
                && file.variables.stream()
                        .noneMatch(variable -> variable.categories().contains(row.text(column(variable.name()))))
                && Remarks.hasNoNumber(table, row);
    }

    private void refuseSummary(Table table, Table.Row row) throws IOException {
        String label = row.text(table.columns().get(0));
        if (file.variables.stream().noneMatch(variable -> variable.categories().contains(label))) {
            Remarks.refuseSummary(table, row);
        }
    }

    private String column(String name) {
        return columns.getOrDefault(naming.apply(name), "");
    }

    /** The output's own column, or else those of its entries. */
    private List<String> columnsOf(String output) {
        for (String name : List.of(file.headingOf(output), output)) {
            List<String> found = column(name).isEmpty() ? entriesOf(name) : List.of(column(name));
            if (!found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }

    /** NAME[1], NAME[2] and so on, or from NAME[0]. None if one is missing, since the rest would pass for the whole. */
    private List<String> entriesOf(String name) {
        List<String> found = IntStream.iterate(column(name + "[0]").isEmpty() ? 1 : 0, k -> k + 1)
                .mapToObj(k -> column(name + "[" + k + "]"))
                .takeWhile(column -> !column.isEmpty())
                .toList();
        Pattern entry = Pattern.compile(Pattern.quote(naming.apply(name)) + "\\[\\d+]");
        return columns.keySet().stream().filter(entry.asMatchPredicate()).count() == found.size() ? found : List.of();
    }

    private void add(Table.Row row, Map<String, List<String>> outputs) throws IOException {
        List<String> cells =
                outputs.values().stream().flatMap(List::stream).map(row::text).toList();
        String failure = failure(Csv.unguarded(row.text(failureKey)), cells.stream());
        if (failure.isEmpty() && !cells.isEmpty() && cells.stream().allMatch(String::isEmpty)) {
            blanks++;
            return;
        }
        double[] point = new double[file.variables.size()];
        double[] lastDigits = new double[point.length];
        for (int j = 0; j < point.length; j++) {
            Variable variable = file.variables.get(j);
            String column = column(variable.name());
            lastDigits[j] = Numbers.lastDigit(Cells.withoutUnit(row.text(column)));
            point[j] = column.isEmpty()
                    ? Double.NaN
                    : variable.isCategorical()
                            ? category(variable, Csv.unguarded(row.text(column)), row.place())
                            : Cells.number(row, column);
        }
        Reading reading = failure.isEmpty() ? reading(row, outputs) : null;
        String seedColumn = file.chance.isSeeded ? column(file.ownHeading(Chance.SEED)) : "";
        // A seed with an exponent has lost its last digits to a spreadsheet.
        double seed = seedColumn.isEmpty()
                ? Double.NaN
                : row.text(seedColumn).matches(".*\\d[eE][-+]?\\d+") ? 0 : Cells.number(row, seedColumn);
        rows.add(new Row(row.place(), row.text(idKey), point, lastDigits, seed, reading, failure));
        if (reading != null) {
            withNumbers.add(row);
        }
    }

    private Reading reading(Table.Row row, Map<String, List<String>> outputs) throws IOException {
        Reading reading = new Reading(file.declared);
        for (Output output : file.declared.all()) {
            List<String> own =
                    Objects.requireNonNull(outputs.getOrDefault(output.name(), outputs.get(Output.RESIDUALS)));
            double[] entries = new double[own.size()];
            for (int k = 0; k < entries.length; k++) {
                entries[k] = Cells.number(row, own.get(k));
                if (!Double.isFinite(entries[k])) {
                    throw row.error(own.get(k) + " has no number; fill it in, write 'failed' there, or delete the row");
                }
            }
            if (outputs.containsKey(output.name())) {
                reading.values.put(output.name(), entries);
            } else {
                reading.takeResiduals(output, entries);
            }
        }
        return reading;
    }

    private static double category(Variable variable, String name, String place) throws IOException {
        List<String> names = variable.categories();
        List<String> meant = names.contains(name)
                ? List.of(name)
                : names.stream()
                        .filter(known -> Table.columnName(known).equals(Table.columnName(name)))
                        .toList();
        if (meant.size() != 1 && !name.isEmpty()) {
            throw new IOException(place + ": " + variable.name() + " is '" + name + "', which is none of its values; "
                    + Suggestions.among(name, names));
        }
        return name.isEmpty() ? Double.NaN : names.indexOf(meant.get(0));
    }

    private void readJson(Path path, String text) throws IOException {
        List<String> lines = text.lines().toList();
        for (int k = 0; k < lines.size(); k++) {
            if (!lines.get(k).isBlank()) {
                addJson(new Printout("this line", lines.get(k)), path + ", line " + (k + 1));
            }
        }
    }

    private void readArray(Path path, String text) throws IOException {
        JsonNode array;
        try {
            array = Printout.parse(text);
        } catch (JsonProcessingException e) {
            throw new IOException(path + " is not valid JSON: " + Printout.excerpt(e.getOriginalMessage()), e);
        }
        for (int k = 0; k < array.size(); k++) {
            addJson(new Printout("this entry", array.get(k).toString()), path + ", entry " + (k + 1));
        }
    }

    private void addJson(Printout object, String place) throws IOException {
        try {
            add(object, place);
        } catch (EvaluationFailure e) {
            throw new IOException(place + ": " + String.valueOf(e.getMessage()).replace("the last line of ", ""), e);
        }
    }

    private void add(Printout line, String place) throws EvaluationFailure, IOException {
        JsonNode object =
                line.object().orElseThrow(() -> new EvaluationFailure("this is no JSON object; put one on each line"));
        double[] point = new double[file.variables.size()];
        double[] lastDigits = new double[point.length];
        for (int j = 0; j < point.length; j++) {
            Variable variable = file.variables.get(j);
            JsonNode value =
                    Printout.at(object.path("point").isObject() ? object.get("point") : object, variable.name());
            lastDigits[j] = value == null ? 0 : Numbers.lastDigit(value.asText());
            point[j] = value == null
                    ? Double.NaN
                    : variable.isCategorical()
                            ? category(variable, value.asText(), place)
                            : line.number(variable.name(), value.asText());
        }
        JsonNode stated = object.path(failureKey);
        Stream<String> cells = Stream.concat(file.declared.all().stream().map(Output::key), Stream.of(Output.RESIDUALS))
                .map(object::path)
                .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
                .map(JsonNode::asText);
        String failure = failure(stated.isContainerNode() ? stated.toString() : stated.asText(), cells);
        Reading reading = new Reading(file.declared);
        if (failure.isEmpty()) {
            reading.takeByKey(line);
        }
        JsonNode seed = (object.path("point").isObject() ? object.get("point") : object).path(Chance.SEED);
        rows.add(new Row(
                place,
                object.path(idKey).asText(),
                point,
                lastDigits,
                file.chance.isSeeded ? seed.asDouble(Double.NaN) : Double.NaN,
                failure.isEmpty() ? reading : null,
                failure));
    }

    /** The reason that is stated, or else the first output that shows a failure; empty for a run that worked. */
    private String failure(String stated, Stream<String> outputs) {
        return !Reading.statesFailure(stated)
                ? outputs.filter(FAILED.asMatchPredicate()).findFirst().orElse("")
                : stated;
    }
}
