package dev.chorda.cli.reading;

import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbers in a table's cells. */
public final class Cells {
    private static final Pattern FORTRAN = Pattern.compile(".*[\\d.][dD][-+]?\\d+|.*\\.\\d+[-+]\\d{3}");
    private static final Pattern DATE = Pattern.compile(
            "(\\d{4})[-/](\\d\\d)[-/](\\d\\d)(?:[T ](\\d\\d:\\d\\d[\\d:.]*) ?(Z|UTC|[-+]\\d\\d:?\\d\\d)?)?");
    private static final Pattern CLOCK = Pattern.compile("(\\d{1,6}):([0-5]\\d):([0-5]\\d(?:\\.\\d+)?)");
    private static final Pattern OTHER_TIME =
            Pattern.compile("\\d{1,2}([-/.])(?:\\d{1,2}|\\p{L}{3})\\1\\d{2}(?:\\d\\d)?(?: .*)?|\\d+:\\d\\d");

    private Cells() {}

    /** A cell's number, which may have a unit, or be as Fortran printed it. NaN if the cell has none. */
    public static double number(Table.Row row, String column) throws IOException {
        String cell = withoutUnit(row.text(column));
        OptionalDouble printed = FORTRAN.matcher(cell).matches() ? Numbers.parse(cell) : OptionalDouble.empty();
        return (printed.isPresent() ? printed : row.number(column, cell)).orElse(Double.NaN);
    }

    public static String withoutUnit(String cell) {
        return cell.substring(0, cell.length() - Units.endingOf(cell).length());
    }

    /** The same, where a date is its seconds since 1970, and a time such as 26:30:00 its seconds. */
    static double numberOrTime(Table.Row row, String column) throws IOException {
        String cell = row.text(column);
        Matcher clock = CLOCK.matcher(cell);
        if (clock.matches()) {
            return 3600.0 * Integer.parseInt(clock.group(1))
                    + 60 * Integer.parseInt(clock.group(2))
                    + Double.parseDouble(clock.group(3));
        }
        if (OTHER_TIME.matcher(cell).matches()) {
            throw row.error(column + " is '" + cell
                    + "', which can be read in two ways; write it as 2024-12-31 23:59:00, or as a number");
        }
        Matcher date = DATE.matcher(cell);
        if (!date.matches()) {
            return number(row, column);
        }
        try {
            Instant instant = LocalDate.parse(date.group(1) + "-" + date.group(2) + "-" + date.group(3))
                    .atTime(LocalTime.parse(Objects.requireNonNullElse(date.group(4), "00:00")))
                    .toInstant(ZoneOffset.of(
                            Objects.requireNonNullElse(date.group(5), "Z").replace("UTC", "Z")));
            return instant.getEpochSecond() + instant.getNano() / 1e9;
        } catch (DateTimeException e) {
            throw row.error(column + " is '" + cell + "', which is no date");
        }
    }
}
