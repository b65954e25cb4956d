package dev.chorda.support.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * A table with a header, as a spreadsheet saves it: with commas, semicolons, tabs or bars, with decimal points or
 * commas, under title lines, and with empty rows. Column names match in any letter case.
 */
public final class Table {
    private static final int MAX_TITLE_LINES = 50;

    /** A column with more distinct numbers than a rating has holds measurements, which may each occur once. */
    private static final int MAX_LABELS = 10;

    private static final Pattern NUMBER =
            Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?|[+-]?Infinity|NaN");
    private static final Pattern GROUPED = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");
    /** A blank or an apostrophe before three digits, or a blank after a sign. Elsewhere it parts two numbers. */
    private static final Pattern GROUP_SEPARATOR =
            Pattern.compile("(?<=(?<![\\d.,])\\d{1,3})[ '\u2009\u202F\u2019](?=\\d{3}(?!\\d))|(?<=^[+-]) |^'");

    private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?[\\d.]+,\\d+([eE][+-]?\\d+)?");

    private final Path file;
    private final char delimiter;
    private final List<String> columns;
    private final List<String> headings;
    private final Map<String, Integer> places = new HashMap<>();
    private final List<Row> rows = new ArrayList<>();
    private boolean decimalCommas;

    private Table(Path file, char delimiter, List<String> headings, List<String> columns) {
        this.headings = headings;
        this.file = file;
        this.delimiter = delimiter;
        int named = columns.size();
        while (named > 0 && columns.get(named - 1).isEmpty()) {
            named--; // Spreadsheets pad the header, and a cell that spills over must not hide under the padding.
        }
        this.columns = columns.subList(0, named);
        IntStream.range(0, named).forEach(k -> places.putIfAbsent(columns.get(k), k));
    }

    /** Reads the table under the first row that has all these column names. */
    public static Table read(Path file, String... requiredColumns) throws IOException {
        List<String> required = List.of(requiredColumns);
        return read(
                file,
                TextFile.read(file),
                columns -> columns.containsAll(required),
                "the columns " + String.join(", ", required));
    }

    /** Reads the table under the first row whose lower-case cells pass a test, which {@code wanted} describes. */
    public static Table read(Path file, String text, Predicate<List<String>> isHeader, String wanted)
            throws IOException {
        return read(file, text, Table::columnName, isHeader, wanted);
    }

    /** The same, with another way from a heading to its column's name, such as {@link #spelling}. */
    public static Table read(
            Path file, String text, UnaryOperator<String> naming, Predicate<List<String>> isHeader, String wanted)
            throws IOException {
        List<String> lines = text.lines().toList();
        for (int first = 0; first < Math.min(lines.size(), MAX_TITLE_LINES); first++) {
            for (char delimiter : new char[] {',', ';', '\t', '|'}) {
                List<String> headings = cells(lines.get(first), delimiter).orElse(List.of());
                List<String> columns = headings.stream().map(naming).toList();
                if (isHeader.test(columns)) {
                    requireDistinct(columns, file + ", line " + (first + 1));
                    Table table = new Table(file, delimiter, headings, columns);
                    table.readRows(lines, first + 1);
                    return table;
                }
            }
        }
        throw new IOException(file + " has no header row with " + wanted);
    }

    private static void requireDistinct(List<String> columns, String place) throws IOException {
        Set<String> seen = new HashSet<>();
        for (String name : columns) {
            if (!name.isEmpty() && !seen.add(name)) {
                throw new IOException(place + ": two columns are named '" + name + "'; rename or delete one");
            }
        }
    }

    /** A heading as {@link #columns} gives it. */
    public static String columnName(String cell) {
        return spelling(cell).toLowerCase(Locale.ROOT);
    }

    /** A heading that keeps its letter case, for tables in which d and D are two things. */
    public static String spelling(String cell) {
        return Normalizer.normalize(trim(cell.replace("\"", "")), Normalizer.Form.NFC)
                .replaceAll("[ -]", "_");
    }

    private static String trim(String cell) {
        return cell.replace('\u00A0', ' ').replaceAll("[\u200B\u001A]", "").strip();
    }

    private void readRows(List<String> lines, int first) throws IOException {
        String body = String.join("\n", lines.subList(first, lines.size()));
        CSVFormat format = delimiter != '\t' || isQuoted(body)
                ? format(delimiter)
                : format(delimiter).builder().setQuote(null).get();
        long line = first + 1L;
        try (CSVParser parser = CSVParser.parse(body, format)) {
            for (CSVRecord record : parser) {
                add(new Row(line, record.stream().map(Table::trim).toList()));
                line = first + parser.getCurrentLineNumber() + 1;
            }
        } catch (UncheckedIOException e) {
            throw new IOException(
                    file + ", line " + line + ": a quotation mark is unmatched; double those within a quoted cell", e);
        }
    }

    private static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .get();
    }

    /** All the cells of a text, if its quotation marks are in order. */
    private static Optional<List<String>> cells(String text, char delimiter) throws IOException {
        try (CSVParser parser = CSVParser.parse(text, format(delimiter))) {
            return Optional.of(parser.stream().flatMap(CSVRecord::stream).toList());
        } catch (UncheckedIOException unmatched) {
            return Optional.empty();
        }
    }

    /**
     * Spreadsheets quote tab-separated text, but most programs do not. Their quotation marks are then out of order, or
     * pair up by chance and swallow whole rows. Those show by being rows like any other when the marks are left alone.
     */
    private boolean isQuoted(String tabSeparated) throws IOException {
        Optional<List<String>> cells = cells(tabSeparated, '\t');
        if (cells.isEmpty() || cells.get().stream().noneMatch(cell -> cell.contains("\t") && cell.contains("\n"))) {
            return cells.isPresent();
        }
        List<List<String>> lines = tabSeparated
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> List.of(line.split("\t", -1)))
                .toList();
        if (lines.stream().anyMatch(line -> line.size() != lines.get(0).size() || line.size() < columns.size())) {
            return true;
        }
        return IntStream.range(0, columns.size())
                .noneMatch(column -> isUniform(
                        lines.stream().map(line -> trim(line.get(column))).toList()));
    }

    /** Some column holds labels, which repeat, or else numbers. A piece of a text would be the only one of its kind. */
    private static boolean isUniform(List<String> column) {
        Map<String, Long> counts = column.stream().collect(Collectors.groupingBy(cell -> cell, Collectors.counting()));
        boolean holdsLabels = counts.size() <= MAX_LABELS && counts.size() < column.size() - 1;
        return !counts.containsValue(1L) || (!holdsLabels && column.stream().allMatch(NUMBER.asMatchPredicate()));
    }

    private void add(Row row) throws IOException {
        boolean repeatsHeader = row.cells.stream()
                .limit(columns.size())
                .map(Table::columnName)
                .toList()
                .equals(columns.stream().map(Table::columnName).toList());
        boolean endsCodeFence = row.cells.equals(List.of("```"));
        if (repeatsHeader || endsCodeFence || row.cells.stream().allMatch(String::isEmpty)) {
            return;
        }
        if (row.cells.stream().skip(columns.size()).anyMatch(cell -> !cell.isEmpty())) {
            throw row.error("more cells than the header's " + columns.size() + "; put a cell that contains '"
                    + delimiter + "' in double quotes");
        }
        decimalCommas |= row.cells.stream()
                .anyMatch(cell -> DECIMAL_COMMA.matcher(cell).matches()
                        && !GROUPED.matcher(cell).matches());
        rows.add(row);
    }

    /** The column names, in lower case. */
    public List<String> columns() {
        return columns;
    }

    /** A column's heading as it is written. */
    public String heading(String column) {
        return trim(headings.get(Objects.requireNonNull(places.get(column))));
    }

    /** The rows that are not empty. */
    public List<Row> rows() {
        return rows;
    }

    /** One row of the table. */
    public final class Row {
        private final long line;
        private final List<String> cells;

        private Row(long line, List<String> cells) {
            this.line = line;
            this.cells = cells;
        }

        /** The cell without surrounding blanks; empty if the table has no such column. */
        public String text(String column) {
            int index = places.getOrDefault(column, -1);
            return index < 0 || index >= cells.size() ? "" : cells.get(index);
        }

        /** The number in a cell, unless the cell is empty or says "n/a". */
        public OptionalDouble number(String column) throws IOException {
            return number(column, text(column));
        }

        /** The same for a part of the cell. */
        public OptionalDouble number(String column, String cell) throws IOException {
            if (cell.isEmpty() || cell.matches("(?i)#?n/?a|null|none|-")) {
                return OptionalDouble.empty();
            }
            String text = GROUP_SEPARATOR.matcher(cell.replace('\u2212', '-')).replaceAll("");
            if (GROUPED.matcher(text).matches()
                    && (text.contains(",") ? delimiter != ';' && !decimalCommas : decimalCommas)) {
                throw error(
                        column + " is " + cell
                                + ", which may be thousands or a fraction; write it without grouping, or with a fourth decimal");
            }
            // The decimal mark comes last, and only once.
            int mark = Math.max(text.lastIndexOf(','), text.lastIndexOf('.'));
            boolean decimal = mark >= 0 && text.indexOf(text.charAt(mark)) == mark;
            String whole = decimal ? text.substring(0, mark) : text;
            if (whole.matches("[+-]?\\d{1,3}([.,]\\d{3}){1,100}")) {
                whole = whole.replaceAll("[.,]", "");
            }
            String plain = decimal ? whole + "." + text.substring(mark + 1) : whole;
            if (!NUMBER.matcher(plain).matches()) {
                throw error(column + " is '" + cell + "', which is not a number");
            }
            return OptionalDouble.of(Double.parseDouble(plain));
        }

        /** The file and the line, for messages. */
        public String place() {
            return file + ", line " + line;
        }

        /** An exception that names the file and this row's line. */
        public IOException error(String cause) {
            return new IOException(place() + ": " + cause);
        }
    }
}
