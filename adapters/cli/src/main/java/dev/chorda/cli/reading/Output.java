package dev.chorda.cli.reading;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A number or a vector that the simulator gives: by a pattern, as a column of a table, or else under its key in the JSON object that comes
 * last.
 *
 * @param name its name in the journal. That is its key, unless a variable or another output has taken it
 * @param file the file to read, in the evaluation's directory; empty for standard output
 * @param column its heading in a table, or its place there; empty if it is in none
 * @param isByPath whether the file gives a key other than its name
 * @param all whether every match of the pattern counts
 * @param length 0 if the first reading is to tell
 */
public record Output(
        String name,
        String key,
        String file,
        @Nullable NumberPattern pattern,
        String column,
        boolean isByPath,
        boolean all,
        int length) {
    public static final String OBJECTIVE = "objective";
    public static final String RESIDUALS = "residuals";
    public static final int MAX_LENGTH = 1_000_000;

    /** The entries, and where a pattern found each of them. */
    record Value(double[] entries, List<Sighting> sightings) {}

    public static Output inJson(String key) {
        return new Output(key, key, "", null, "", false, false, 0);
    }

    /** Whether it is read from a JSON object. */
    public boolean isInJson() {
        return pattern == null && column.isEmpty();
    }

    /** As a table of results has it in JSON: under its own name, wherever a simulator would have put it. */
    Output byKey() {
        return new Output(name, isByPath ? name : key, "", null, "", false, false, length);
    }

    public Value in(Printout printout) throws EvaluationFailure {
        if (pattern != null) {
            return matched(pattern, printout);
        }
        if (!column.isEmpty()) {
            return new Value(printout.column(column), List.of());
        }
        Optional<JsonNode> object = printout.object();
        if (object.isEmpty()) {
            if (!key.equals(OBJECTIVE) && file.isEmpty()) {
                throw new EvaluationFailure("the last line of " + printout.source + " is not a JSON object with '" + key
                        + "'; print one, or give a pattern");
            }
            return new Value(new double[] {printout.number(key, printout.lastLine())}, List.of());
        }
        JsonNode found = Printout.at(object.get(), key);
        if (found == null) {
            List<String> keys =
                    object.get().propertyStream().map(Map.Entry::getKey).toList();
            throw new EvaluationFailure("the JSON object in " + printout.source + " has no '" + key + "'; its keys are "
                    + Printout.excerpt(keys.toString()));
        }
        return new Value(printout.numbers(key, found), List.of());
    }

    private Value matched(NumberPattern wanted, Printout printout) throws EvaluationFailure {
        List<Sighting> found;
        try {
            found = wanted.search(printout, all);
        } catch (EvaluationFailure e) {
            throw new EvaluationFailure("for " + key + " in " + printout.source + ", " + e.getMessage());
        }
        double[] entries = new double[found.size()];
        for (int i = 0; i < entries.length; i++) {
            entries[i] = printout.number(key, found.get(i).number());
        }
        return new Value(entries, found);
    }

    /** How it is read, for the journal. */
    public String fact() {
        return ("read " + name + " " + file.replace('\\', '/') + " " + (pattern == null ? "" : pattern)).strip()
                + (column.isEmpty() ? "" : " (column " + column + ")")
                + (isByPath ? " (key " + key + ")" : "")
                + (all ? " (all)" : "");
    }
}
