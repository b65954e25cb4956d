package dev.chorda.cli.reading;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.problemfile.Settings;
import dev.chorda.cli.simulator.Program;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A number or a vector that the simulator gives: by a pattern, or else under its key in the JSON object that comes
 * last.
 *
 * @param name its name in the journal. That is its key, unless a variable or another output has taken it
 * @param file the file to read, in the evaluation's directory; empty for standard output
 * @param all whether every match of the pattern counts
 * @param length 0 if the first reading is to tell
 */
public record Output(
        String name, String key, String file, @Nullable NumberPattern pattern, boolean all, int length) {
    public static final String OBJECTIVE = "objective";
    public static final String RESIDUALS = "residuals";
    static final int MAX_LENGTH = 1_000_000;

    /** The entries, and what follows the last of them on its line. */
    record Value(double[] entries, String rest) {}

    public static Output read(Settings table, String name) {
        NumberPattern pattern = table.text("pattern")
                .map(text -> table.blaming("pattern", () -> new NumberPattern(text)))
                .orElse(null);
        int length = (int) table.whole("length", table.has("length") ? 1 : 0, MAX_LENGTH, 0);
        if (table.flag("all") && pattern == null) {
            throw table.error(
                    "all", "all = true takes every match of a pattern; give one, or remove it for a JSON array");
        }
        if (length > 1 && pattern != null && !table.flag("all")) {
            throw table.error("length", "a pattern gives only its last match; add all = true");
        }
        String file = table.text("file")
                .map(given -> Program.insideDirectory(table, "file", given))
                .orElse("");
        return new Output(
                name, table.name, file, pattern, table.flag("all"), pattern == null || table.flag("all") ? length : 1);
    }

    public static Output inJson(String key) {
        return new Output(key, key, "", null, false, 0);
    }

    Output byKey() {
        return new Output(name, key, "", null, false, length);
    }

    public Value in(Printout printout) throws EvaluationFailure {
        if (pattern != null) {
            return matched(pattern, printout);
        }
        Optional<JsonNode> object = printout.object();
        if (object.isEmpty()) {
            if (!key.equals(OBJECTIVE) && file.isEmpty()) {
                throw new EvaluationFailure("the last line of " + printout.source + " is not a JSON object with '" + key
                        + "'; print one, or give a pattern");
            }
            return new Value(new double[] {printout.number(key, printout.lastLine())}, "");
        }
        if (!object.get().has(key)) {
            List<String> keys =
                    object.get().propertyStream().map(Map.Entry::getKey).toList();
            throw new EvaluationFailure("the JSON object in " + printout.source + " has no '" + key + "'; its keys are "
                    + Printout.excerpt(keys.toString()));
        }
        return new Value(printout.numbers(key, object.get().get(key)), "");
    }

    private Value matched(NumberPattern wanted, Printout printout) throws EvaluationFailure {
        List<NumberPattern.Found> found;
        try {
            found = wanted.search(printout.text, all);
        } catch (EvaluationFailure e) {
            throw new EvaluationFailure("for " + key + " in " + printout.source + ", " + e.getMessage());
        }
        double[] entries = new double[found.size()];
        for (int i = 0; i < entries.length; i++) {
            entries[i] = printout.number(key, found.get(i).number());
        }
        return new Value(entries, found.get(entries.length - 1).rest());
    }

    /** How it is read, for the journal. */
    public String fact() {
        return ("read " + name + " " + file.replace('\\', '/') + " " + (pattern == null ? "" : pattern)).strip()
                + (all ? " (all)" : "");
    }
}
