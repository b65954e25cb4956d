package dev.chorda.cli.problemfile;

import dev.chorda.cli.problemfile.ProblemFile.Limit;
import dev.chorda.cli.reading.NumberPattern;
import dev.chorda.cli.reading.Output;
import java.util.List;
import java.util.stream.Stream;

/** Reads the tables that describe one output or one limit. */
final class Tables {
    private static final List<String> READING_KEYS = List.of("pattern", "file", "column", "key", "all", "length");

    private Tables() {}

    static Settings allowing(Settings table, String... more) {
        return table.allowing(
                Stream.concat(Stream.of(more), READING_KEYS.stream()).toArray(String[]::new));
    }

    static Output output(Settings table, String name) {
        NumberPattern pattern = table.text("pattern")
                .map(text -> table.blaming("pattern", () -> new NumberPattern(text)))
                .orElse(null);
        int length = (int) table.whole("length", table.has("length") ? 1 : 0, Output.MAX_LENGTH, 0);
        if (table.flag("all") && pattern == null) {
            throw table.error(
                    "all", "all = true takes every match of a pattern; give one, or remove it for a JSON array");
        }
        if (length > 1 && pattern != null && !table.flag("all")) {
            throw table.error("length", "a pattern gives only its last match; add all = true");
        }
        String file = table.text("file")
                .map(given -> table.insideDirectory("file", given))
                .orElse("");
        if (Stream.of("pattern", "column", "key").filter(table::has).count() > 1) {
            throw table.error("", table.name + " is read by a pattern, a column or a key; keep one of them");
        }
        String column = table.is("column", Number.class)
                ? Long.toString(table.whole("column", 1, Output.MAX_LENGTH, 1))
                : table.text("column").orElse("");
        String key = table.text("key").orElse(table.name);
        if ((table.has("column") && column.isBlank()) || key.isBlank()) {
            throw table.error(table.has("column") ? "column" : "key", "the name is empty; give one, or remove it");
        }
        return new Output(
                name,
                key,
                file,
                pattern,
                column,
                table.has("key"),
                table.flag("all"),
                pattern == null || table.flag("all") ? length : 1);
    }

    static boolean describesOutput(Settings table) {
        return READING_KEYS.stream().anyMatch(table::has);
    }

    static Limit limit(Settings table, String formula, Settings whole) {
        double equal = table.number("equal", Double.NaN);
        double lower = table.number("lower", table.has("equal") ? equal : Double.NEGATIVE_INFINITY);
        double upper = table.number("upper", table.has("equal") ? equal : Double.POSITIVE_INFINITY);
        if (table.has("equal") == (table.has("lower") || table.has("upper"))) {
            throw table.error("equal", "the constraint " + table.name + " needs lower, upper or both, or else equal");
        }
        if (lower > upper || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
            throw table.error("lower", "no value lies between the limits of " + table.name + "; swap them");
        }
        return new Limit(table.name, formula, lower, upper, table.positive("tolerance", Double.NaN), whole);
    }
}
