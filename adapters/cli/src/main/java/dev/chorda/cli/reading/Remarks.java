package dev.chorda.cli.reading;

import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a table says around its numbers that could scale or void them: units, and the status of a run. */
public final class Remarks {
    private static final Pattern BRACKETED = Pattern.compile("\\((?!output\\))([^()]*)\\)$|\\[(?!\\d+])([^\\[\\]]*)]$");

    /** A multiplier in place of a unit, or before one, such as x1000 or 10^3 N. */
    private static final Pattern FACTOR = Pattern.compile(
            "(?i)(?:in)?(?:[x*/\u00D7]?(?:10[-\u2212\\d^]|1e|1[,.']000)|'?000|thousand|million|billion).*");

    private static final Pattern STATUS = Pattern.compile("(?i)(?:run_|solver_)?(?:status|state|outcome)");
    private static final Pattern BAD_STATUS = Pattern.compile(
            "(?i)fail(?:ed|ure)?|error|crash(?:ed)?|diverged|aborted|invalid|timed?[ _-]?out|(?:not[ _-]?|un)converged");
    private static final Pattern SUCCESS = Pattern.compile("(?i)converged|success(?:ful)?|valid");
    private static final Pattern NO = Pattern.compile("(?i)no?|false|f|0");

    /** The label of a row that a spreadsheet computes from the others. */
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)(?:(?:grand |sub-?)?totals?|sum|averages?|avg|mean|median)[.:]?");

    /** Begins as a number does, and is no unit such as 1/s. */
    private static final Pattern NUMERAL = Pattern.compile("(?!1/\\p{L})" + Numbers.SIGN + "?[.,]?\\d.*");

    private Remarks() {}

    /** Whether a row could be one of units. */
    public static boolean hasNoNumber(Table table, Table.Row row) {
        return table.columns().stream().map(row::text).noneMatch(NUMERAL.asMatchPredicate());
    }

    /** Refuses a row that would pass for one like the others. */
    public static void refuseSummary(Table table, Table.Row row) throws IOException {
        String label = row.text(table.columns().get(0));
        if (SUMMARY.matcher(label).matches()) {
            throw row.error("'" + label
                    + "' seems to sum up the other rows; delete the row, or rename it if it is one of them");
        }
    }

    /** A heading without the unit in brackets at its end. */
    public static String withoutUnit(String column) {
        Matcher unit = BRACKETED.matcher(column);
        return unit.find() ? column.substring(0, unit.start()).replaceFirst("_+$", "") : column;
    }

    /**
     * The unit of a column, from its heading, the row below that, a column of its own or its cells; empty if it has none.
     *
     * @param below the cell in the row of units; empty if there is none
     */
    public static String unitOf(Table table, String column, String below, List<Table.Row> rows, Path path)
            throws IOException {
        Set<String> units = new LinkedHashSet<>();
        Matcher heading = BRACKETED.matcher(table.heading(column));
        if (heading.find()) {
            units.add(Objects.requireNonNullElse(heading.group(1), heading.group(2)));
        }
        units.add(below.replaceAll("^[\\[(]|[\\])]$", ""));
        for (String beside :
                Stream.of("_unit", "_units").map(withoutUnit(column)::concat).toList()) {
            rows.forEach(row -> units.add(row.text(beside)));
        }
        Set<String> inCells = rows.stream()
                .map(row -> Units.endingOf(row.text(column)))
                .collect(Collectors.toCollection(LinkedHashSet::new));
        if (inCells.contains("") && inCells.size() > 1 && units.stream().allMatch(String::isEmpty)) {
            throw new IOException(path + " gives a unit in only some cells of " + column + "; give it in the heading");
        }
        units.addAll(inCells);
        List<String> distinct = units.stream()
                .map(Units::spelling)
                .filter(unit -> !unit.matches("[-1]?"))
                .distinct()
                .toList();
        if (distinct.size() > 1 || distinct.stream().anyMatch(FACTOR.asMatchPredicate())) {
            throw new IOException(path + " gives " + withoutUnit(column) + " in " + String.join(" and ", distinct)
                    + "; convert the column to the program's own unit, since Chorda converts none");
        }
        return distinct.isEmpty() ? "" : distinct.get(0);
    }

    /** Refuses rows that give numbers although they say that the run failed, or that are in several units. */
    public static void requireNoDoubt(List<Table.Row> rows, List<String> otherColumns) throws IOException {
        for (String column : otherColumns) {
            Pattern bad = STATUS.matcher(column).matches()
                    ? BAD_STATUS
                    : SUCCESS.matcher(column).matches() ? NO : null;
            boolean holdsUnits = column.matches("(?i)units?");
            Set<String> units = new LinkedHashSet<>();
            for (Table.Row row : bad != null || holdsUnits ? rows : List.<Table.Row>of()) {
                String cell = row.text(column);
                if (bad != null && bad.matcher(cell).matches()) {
                    throw row.error(
                            column + " is '" + cell + "', but the row has results; write 'failed' in their place,"
                                    + " or rename the column if they hold");
                }
                if (holdsUnits && !cell.isEmpty() && units.add(Units.spelling(cell)) && units.size() > 1) {
                    throw row.error("the rows are in " + String.join(" and ", units) + "; convert them to one unit, or"
                            + " rename the column " + column + " if it holds something else");
                }
            }
        }
    }
}
