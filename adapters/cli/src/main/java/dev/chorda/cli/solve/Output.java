package dev.chorda.cli.solve;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number that the simulator gives: by a pattern, or else under its name in the JSON object that comes last.
 *
 * @param file the file to read, in the evaluation's directory; empty for standard output
 */
record Output(String name, String file, @Nullable Pattern pattern) {
    static final String OBJECTIVE = "objective";
    static final String RESIDUALS = "residuals";

    private static final Pattern FOLLOWING_NUMBER = Pattern.compile("[\\s=:]*+(" + Numbers.REGEX + ")");
    private static final Pattern FORTRAN_EXPONENT = Pattern.compile("([:\\[,]\\s*+[+-]?[\\d.]++)[dD](?=[+-]?\\d)");
    private static final Pattern DIGITS_AROUND_COMMA = Pattern.compile("[+-]?\\d++,\\d[\\d,.]{0,20}");
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                    JsonReadFeature.ALLOW_LEADING_PLUS_SIGN_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_LEADING_DECIMAL_POINT_FOR_NUMBERS,
                    JsonReadFeature.ALLOW_TRAILING_DECIMAL_POINT_FOR_NUMBERS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    static Output read(Settings table) {
        Pattern pattern = table.text("pattern")
                .map(text -> table.blaming("pattern", () -> compile(text)))
                .orElse(null);
        return new Output(
                table.name,
                table.text("file")
                        .map(name -> Program.insideDirectory(table, "file", name))
                        .orElse(""),
                pattern);
    }

    static Pattern compile(String text) {
        // A number must not begin in the middle of another, as it would after a greedy ".*".
        return Pattern.compile(
                text.replace(
                        "{number}",
                        "(?<number>(?:(?=[+-])(?<![\\d.][eEdD])|(?<![\\d.+-])(?<![\\d.][eEdD]))" + Numbers.REGEX + ")"),
                Pattern.MULTILINE);
    }

    /** Finds this output in the text of its source. */
    double valueIn(String text) throws EvaluationFailure {
        if (pattern != null) {
            return number(lastMatch(pattern, text));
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

    /** Iterative programs print a value again and again, so the last match counts. */
    private String lastMatch(Pattern wanted, String text) throws EvaluationFailure {
        String found = null;
        int start = -1; // Of a number whose end the pattern leaves open.
        Matcher match = wanted.matcher(text);
        try {
            while (match.find()) {
                if (match.groupCount() > 0) {
                    boolean named = wanted.pattern().contains("(?<number>");
                    found = named ? match.group("number") : match.group(1);
                    start = named && match.end("number") == match.end() ? match.start("number") : -1;
                } else {
                    Matcher following = FOLLOWING_NUMBER.matcher(text).region(match.end(), text.length());
                    if (following.lookingAt()) {
                        found = following.group(1);
                        start = following.start(1);
                    }
                }
            }
        } catch (StackOverflowError e) {
            throw new EvaluationFailure("the pattern of " + name + " repeats a group too often; simplify it");
        }
        if (found == null) {
            throw new EvaluationFailure("the pattern of " + name + " finds no number in " + source());
        }
        if (start >= 0) {
            requireNoComma(text, start);
        }
        return found;
    }

    /** Of 12,5 or 1,234.5 the number would be only the first part. */
    private void requireNoComma(String text, int start) throws EvaluationFailure {
        Matcher digits = DIGITS_AROUND_COMMA.matcher(text).region(start, text.length());
        if (digits.lookingAt()) {
            throw new EvaluationFailure(name + " in " + source() + " is '" + digits.group()
                    + "'; have the program print a decimal point and no grouping, or, if the comma separates two"
                    + " numbers, end the pattern with '{number},'");
        }
    }

    /** The last line that is not blank or, if that closes an indented JSON object, all of the object. */
    private static String lastLine(String text) {
        String trimmed = text.stripTrailing();
        String line = trimmed.substring(trimmed.lastIndexOf('\n') + 1).strip();
        int opening = ("\n" + trimmed).lastIndexOf("\n{");
        boolean closesObject = line.endsWith("}") && !line.startsWith("{") && opening >= 0;
        return closesObject ? trimmed.substring(opening) : line;
    }

    private JsonNode json(String line) throws EvaluationFailure {
        try {
            return JSON.readTree(FORTRAN_EXPONENT.matcher(line).replaceAll("$1E"));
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
        return (text.length() > 100 ? text.substring(0, 100) + "..." : text).replaceAll("\\p{Cntrl}", " ");
    }

    /** What the journal must know. It holds the pattern as the user wrote it, without our regular expression. */
    String fact() {
        String written = pattern == null
                ? ""
                : pattern.pattern().replace(compile("{number}").pattern(), "{number}");
        return ("read " + name + " " + file + " " + written).strip();
    }
}
