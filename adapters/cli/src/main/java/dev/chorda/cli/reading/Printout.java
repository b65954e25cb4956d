package dev.chorda.cli.reading;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a simulator printed, or wrote to one file. */
public final class Printout {
    /** A string, or a number in any notation. Numbers are put in quotes, so that one grammar reads them all. */
    private static final Pattern JSON_TOKEN = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|(" + Numbers.REGEX + ")");

    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    /** A terminal's code, in bytes or in pairs of them. It is no part of the text, and its digits are no number. */
    private static final Pattern COLOUR = Pattern.compile("\\e\0?[\\[(][\\d;?\0]*+[A-Za-z]\0?");

    private static final Pattern STEP = Pattern.compile("\\[(\\d{1,9})]|[^.\\[]++");

    /** Enough to know a line by. */
    private static final int EXCERPT = 100;

    /** For messages. */
    final String source;

    public final String text;
    private List<String> wantedColumns = List.of();
    private @Nullable Columns columns;
    private Set<String> indexed = Set.of();
    private @Nullable LabelIndex index;
    private @Nullable String lastLine;
    private @Nullable JsonNode object;

    public Printout(String source, String text) {
        this.source = source;
        this.text = text;
    }

    /** Takes the bytes as a program wrote them. */
    public static Printout of(String source, byte[] bytes) {
        // The codes go first, since their escapes would be taken for an encoding's. NUL is Fortran's padding.
        Matcher codes = COLOUR.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
        byte[] plain = codes.find() ? codes.replaceAll("").getBytes(StandardCharsets.ISO_8859_1) : bytes;
        return new Printout(source, TextFile.decode(plain).replace("\0", "").replace("\u001A", ""));
    }

    /** Finds the labels of all the patterns that will be searched for, at once. */
    void index(Set<String> labels) {
        indexed = labels;
        index = new LabelIndex(text, labels);
    }

    /** Takes the columns that will be asked for, by which their table is known. */
    void expectColumns(List<String> wanted) {
        wantedColumns = wanted;
    }

    double[] column(String name) throws EvaluationFailure {
        try {
            columns = columns == null ? new Columns(Path.of(source), text, wantedColumns) : columns;
            double[] entries = columns.of(name);
            for (int k = 0; k < entries.length; k++) {
                if (Double.isNaN(entries[k])) {
                    throw new EvaluationFailure(columns.placeOf(k) + ": " + name + " has no number");
                }
            }
            return entries;
        } catch (IOException e) {
            throw new EvaluationFailure(String.valueOf(e.getMessage()));
        }
    }

    /**
     * The value under a key, or else along a path such as wing.stress or d[2]. A key that follows an array of objects is
     * taken from each.
     */
    public static @Nullable JsonNode at(JsonNode object, String path) {
        if (object.has(path)) {
            return object.get(path);
        }
        JsonNode node = object;
        for (MatchResult step : STEP.matcher(path).results().toList()) {
            if (step.group(1) != null) {
                node = node.path(Integer.parseInt(step.group(1)) - 1);
            } else if (node.isArray() && node.valueStream().allMatch(entry -> entry.has(step.group()))) {
                node = JSON.createArrayNode()
                        .addAll(node.valueStream()
                                .map(entry -> entry.get(step.group()))
                                .toList());
            } else {
                node = node.path(step.group());
            }
        }
        return node.isMissingNode() || path.isEmpty() ? null : node;
    }

    /** The first place of a label from here on, or -1. */
    int next(String label, int from) {
        return index != null && indexed.contains(label) ? index.next(label, from) : text.indexOf(label, from);
    }

    /** The last line that is not blank or, if that closes an indented JSON object, all of the object. */
    String lastLine() {
        if (lastLine == null) {
            int end = text.length();
            while (end > 0 && Character.isWhitespace(text.charAt(end - 1))) {
                end--;
            }
            String line =
                    text.substring(text.lastIndexOf('\n', end - 1) + 1, end).strip();
            int opening = text.lastIndexOf("\n{") + 1;
            boolean closesObject = line.endsWith("}") && !line.startsWith("{") && text.startsWith("{", opening);
            lastLine = closesObject ? text.substring(opening, end) : line;
        }
        return lastLine;
    }

    /** The JSON object at the end, if there is one. Its numbers are texts. */
    public Optional<JsonNode> object() throws EvaluationFailure {
        String line = lastLine();
        if (object == null && line.startsWith("{")) {
            try {
                object = parse(line);
            } catch (JsonProcessingException e) {
                throw new EvaluationFailure("the last line of " + source + " is not valid JSON: " + excerpt(line)
                        + (line.startsWith("{'") ? "; in Python, print json.dumps of it" : ""));
            }
        }
        return Optional.ofNullable(object);
    }

    /** JSON with its numbers, in any notation, as texts. */
    public static JsonNode parse(String json) throws JsonProcessingException {
        return JSON.readTree(JSON_TOKEN.matcher(json).replaceAll(token -> token.group(1) == null ? "$0" : "\"$0\""));
    }

    /** The number, or the array of them, that is the value of a key. */
    double[] numbers(String key, JsonNode node) throws EvaluationFailure {
        if (!node.isArray() || node.isEmpty()) {
            return new double[] {number(key, node.isValueNode() ? node.asText() : node.toString())};
        }
        double[] numbers = new double[node.size()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = number(
                    key,
                    node.get(i).isValueNode()
                            ? node.get(i).asText()
                            : node.get(i).toString());
        }
        return numbers;
    }

    public double number(String name, String written) throws EvaluationFailure {
        double number = Numbers.parse(written).orElse(Double.NaN);
        if (!Double.isFinite(number)) {
            throw new EvaluationFailure(
                    text.isBlank()
                            ? source + " is empty"
                            : name + " in " + source + " is '" + excerpt(written) + "', not a finite number");
        }
        return number;
    }

    public static String excerpt(String text) {
        return text.length() > EXCERPT ? text.substring(0, EXCERPT) + "..." : text;
    }
}
