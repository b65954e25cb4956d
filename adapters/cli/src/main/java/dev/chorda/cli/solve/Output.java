package dev.chorda.cli.solve;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number that the simulator gives: by a pattern, or else under its name in the JSON object that comes last.
 *
 * @param file the file to read, in the evaluation's directory; empty for standard output
 */
record Output(String name, String file, @Nullable NumberPattern pattern) {
    static final String OBJECTIVE = "objective";
    static final String RESIDUALS = "residuals";

    /** A string, or a number in any notation. Numbers are put in quotes, so that one grammar reads them all. */
    private static final Pattern JSON_TOKEN = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|(" + Numbers.REGEX + ")");

    /** Enough to know a line by. */
    private static final int EXCERPT = 100;

    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    static Output read(Settings table) {
        NumberPattern pattern = table.text("pattern")
                .map(text -> table.blaming("pattern", () -> new NumberPattern(text)))
                .orElse(null);
        return new Output(
                table.name,
                table.text("file")
                        .map(name -> Program.insideDirectory(table, "file", name))
                        .orElse(""),
                pattern);
    }

    /** Finds this output in the text of its source. */
    double valueIn(String text) throws EvaluationFailure {
        if (pattern != null) {
            return number(last(pattern, text).number());
        }
        String line = lastLine(text);
        if (!line.startsWith("{")) {
            if (!name.equals(OBJECTIVE) && file.isEmpty()) {
                throw new EvaluationFailure("the last line of " + source() + " is not a JSON object with '" + name
                        + "'; print one, or give a pattern");
            }
            return number(line);
        }
        JsonNode object = json(line);
        if (!object.has(name)) {
            List<String> keys = object.propertyStream().map(Map.Entry::getKey).toList();
            throw new EvaluationFailure("the JSON object in " + source() + " has no '" + name + "'; its keys are "
                    + excerpt(keys.toString()));
        }
        return number(object.get(name));
    }

    /** The array of residuals, if the last line is a JSON object that has one. */
    Optional<double[]> residualsIn(String text) throws EvaluationFailure {
        String line = lastLine(text);
        JsonNode array = pattern == null && line.startsWith("{") ? json(line).get(RESIDUALS) : null;
        if (array == null) {
            return Optional.empty();
        }
        if (!array.isArray() || array.isEmpty()) {
            throw new EvaluationFailure("'residuals' in " + source() + " is not an array of numbers");
        }
        double[] residuals = new double[array.size()];
        for (int i = 0; i < residuals.length; i++) {
            residuals[i] = number(array.get(i));
        }
        return Optional.of(residuals);
    }

    /** What follows the number on its line, where a unit or a suffix such as the k of 1.5k would be. */
    String restIn(String text) throws EvaluationFailure {
        return pattern == null ? "" : last(pattern, text).rest();
    }

    private NumberPattern.Found last(NumberPattern wanted, String text) throws EvaluationFailure {
        try {
            return wanted.last(text);
        } catch (EvaluationFailure e) {
            throw new EvaluationFailure("for " + name + " in " + source() + ", " + e.getMessage());
        }
    }

    /** The last line that is not blank or, if that closes an indented JSON object, all of the object. */
    private static String lastLine(String text) {
        String trimmed = text.stripTrailing();
        String line = trimmed.substring(trimmed.lastIndexOf('\n') + 1).strip();
        int opening = trimmed.lastIndexOf("\n{") + 1;
        boolean closesObject = line.endsWith("}") && !line.startsWith("{") && trimmed.startsWith("{", opening);
        return closesObject ? trimmed.substring(opening) : line;
    }

    private JsonNode json(String line) throws EvaluationFailure {
        try {
            return JSON.readTree(
                    JSON_TOKEN.matcher(line).replaceAll(token -> token.group(1) == null ? "$0" : "\"$0\""));
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new EvaluationFailure("the last line of " + source() + " is not valid JSON: " + excerpt(line)
                    + (line.startsWith("{'") ? "; in Python, print json.dumps of it" : ""));
        }
    }

    private double number(JsonNode node) throws EvaluationFailure {
        return number(node.isValueNode() ? node.asText() : node.toString());
    }

    private double number(String text) throws EvaluationFailure {
        OptionalDouble number = Numbers.parse(text);
        if (number.isEmpty() || !Double.isFinite(number.getAsDouble())) {
            throw new EvaluationFailure(
                    text.isEmpty()
                            ? source() + " is empty"
                            : name + " in " + source() + " is '" + excerpt(text) + "', not a finite number");
        }
        return number.getAsDouble();
    }

    private String source() {
        return file.isEmpty() ? "the output" : file;
    }

    private static String excerpt(String text) {
        return text.length() > EXCERPT ? text.substring(0, EXCERPT) + "..." : text;
    }

    /** What the journal must know. */
    String fact() {
        return ("read " + name + " " + file + " " + (pattern == null ? "" : pattern)).strip();
    }
}
