package dev.chorda.support.internal;

import java.util.List;
import org.apache.commons.csv.CSVFormat;

/** Writes CSV in which text stays text when a spreadsheet opens it. */
public final class Csv {
    /** Spreadsheets run a cell that starts with one of these, unless an apostrophe comes first. */
    private static final String FORMULA_STARTS = "=+-@\t\r'";

    private static final CSVFormat FORMAT = CSVFormat.RFC4180;

    private Csv() {}

    /** One row, with its line feed. Numbers are written in full, and everything else as text. */
    public static String line(List<?> cells) {
        return FORMAT.format(cells.stream()
                        .map(cell -> cell instanceof Number ? cell : guarded(cell.toString()))
                        .toArray())
                + "\n";
    }

    private static String guarded(String text) {
        return startsLikeFormula(text) ? "'" + text : text;
    }

    /** The text that {@link #line} was given for this cell. */
    public static String unguarded(String cell) {
        return cell.startsWith("'") && startsLikeFormula(cell.substring(1)) ? cell.substring(1) : cell;
    }

    private static boolean startsLikeFormula(String text) {
        return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
    }
}
