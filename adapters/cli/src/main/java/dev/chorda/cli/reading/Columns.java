package dev.chorda.cli.reading;

import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Columns of numbers, from a table as a spreadsheet, a logger or a simulator writes it. */
public final class Columns {
    /** Ways from a heading to a name, the strictest first. The last is how a formula can spell any heading. */
    private static final List<UnaryOperator<String>> SPELLINGS = List.of(
            UnaryOperator.identity(),
            Remarks::withoutUnit,
            heading -> simplified(Remarks.withoutUnit(heading)),
            Columns::simplified);

    private final Path path;
    private final Table table;
    private final List<Table.Row> rows;
    private final Table.@Nullable Row unitRow;

    /** Finds the table that has these columns. Each is a heading, or else all are places, counting from 1. */
    public Columns(Path path, String text, List<String> wanted) throws IOException {
        this.path = path;
        Predicate<List<String>> isHeader = headings ->
                wanted.stream().allMatch(name -> !matches(headings, name).isEmpty());
        String described = "the column" + (wanted.size() > 1 ? "s " : " ") + String.join(", ", wanted);
        Optional<String> aligned = AlignedTable.asTabSeparated(path, text, isHeader);
        table = Table.read(path, aligned.orElse(text), Columns::spelling, isHeader, described);
        List<Table.Row> all = table.rows();
        boolean hasUnits = all.size() > 1 && Remarks.hasNoNumber(table, all.get(0)) && !isMissing(all.get(0), wanted);
        unitRow = hasUnits ? all.get(0) : null;
        rows = all.subList(hasUnits ? 1 : 0, all.size());
        if (rows.isEmpty()) {
            throw new IOException(path + " has no rows below " + described);
        }
        for (Table.Row row : rows) {
            Remarks.refuseSummary(table, row);
        }
    }

    static String spelling(String heading) {
        return Table.spelling(heading.replaceFirst("^[#%] *", ""));
    }

    private static String simplified(String heading) {
        return heading.toLowerCase(Locale.ROOT)
                .replaceAll("[^\\p{L}\\p{N}]+", "_")
                .replaceAll("^_|_$", "");
    }

    /** The headings that a name can mean, by the strictest spelling under which there are any. */
    private static List<String> matches(List<String> headings, String name) {
        String meant = spelling(name);
        for (int level = 0; level < SPELLINGS.size(); level++) {
            UnaryOperator<String> spelt = SPELLINGS.get(level);
            String sought = level < 2 ? meant : simplified(meant);
            List<String> found = headings.stream()
                    .filter(heading -> !sought.isEmpty() && spelt.apply(heading).equals(sought))
                    .toList();
            if (!found.isEmpty()) {
                return found;
            }
        }
        return List.of();
    }

    private boolean isMissing(Table.Row row, List<String> wanted) {
        return wanted.stream()
                .map(name -> row.text(matches(table.columns(), name).get(0)))
                .anyMatch(cell -> cell.matches("(?i)[-+]?(?:nan|inf)|#?n/?a"));
    }

    /** A column's entries, with NaN for each that is missing. */
    public double[] of(String name) throws IOException {
        List<String> found = matches(table.columns(), name);
        if (found.size() > 1) {
            throw new IOException(
                    path + " has several columns that " + name + " could mean: " + String.join(", ", found));
        }
        String column = found.get(0);
        Remarks.unitOf(table, column, unitRow == null ? "" : unitRow.text(column), rows, path);
        double[] entries = new double[rows.size()];
        for (int k = 0; k < entries.length; k++) {
            entries[k] = rows.get(k).text(column).equalsIgnoreCase("nan")
                    ? Double.NaN
                    : Cells.numberOrTime(rows.get(k), column);
            if (Double.isInfinite(entries[k])) {
                throw rows.get(k).error(name + " is not a finite number");
            }
        }
        return entries;
    }

    /** The file and the line of an entry, for messages. */
    String placeOf(int entry) {
        return rows.get(entry).place();
    }
}
