package dev.chorda.onnx;

import dev.chorda.support.internal.Table;
import dev.chorda.support.internal.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A sentence or a pair of sentences, with its label if that is known. It is immutable.
 *
 * <pre>{@code
 * List<Example> fromFile = Example.read(Path.of("reviews.csv"));
 * Example one = Example.of("A quiet, lovely film.").labelled("positive");
 * }</pre>
 */
public final class Example {
    private static final List<String> TEXT_COLUMNS =
            List.of("text", "sentence", "text1", "sentence1", "premise", "question");
    private static final List<String> SECOND_COLUMNS = List.of("text2", "sentence2", "hypothesis");
    private static final String LABEL_COLUMN = "label";

    /** How a spreadsheet's row of totals begins. Its sum of labels can well be a label. */
    private static final Pattern SUM_ROW = Pattern.compile("(?i)(grand |sub)?(totals?|sum):?");

    /** Where it came from, for messages. */
    final String origin;

    private final List<String> texts;
    private final String label;

    private Example(List<String> texts, String label, String origin) {
        this.texts = texts;
        this.label = label;
        this.origin = origin;
    }

    /** One sentence, without a label. */
    public static Example of(String text) {
        return new Example(List.of(text), "", excerpt(text));
    }

    /** A pair of sentences, without a label. */
    public static Example of(String first, String second) {
        return new Example(List.of(first, second), "", excerpt(first));
    }

    /** This text with a label. */
    public Example labelled(String label) {
        return new Example(texts, label.strip(), origin);
    }

    /**
     * Reads a TSV or CSV file with a header. The text is in a column named {@code text} or {@code sentence}, and a
     * pair's second half in {@code text2} or {@code sentence2}. Beside a {@code label} column, a single other one is
     * the text.
     */
    public static List<Example> read(Path file) throws IOException {
        Table table = Table.read(
                file,
                TextFile.read(file),
                columns -> !textColumns(columns).isEmpty(),
                "a column named text or sentence, and for training one named label");
        List<String> columns = textColumns(table.columns());
        List<Example> examples = new ArrayList<>();
        for (Table.Row row : table.rows()) {
            List<String> texts = columns.stream().map(row::text).toList();
            if (table.columns().stream()
                    .map(row::text)
                    .filter(cell -> !cell.isEmpty())
                    .limit(1)
                    .anyMatch(SUM_ROW.asMatchPredicate())) {
                throw row.error(
                        "this looks like a row of totals, and not an example; delete it, or end its text with a full stop");
            }
            if (texts.contains("")) {
                throw row.error("the text is empty; fill it in, or delete the row");
            }
            examples.add(new Example(texts, row.text(LABEL_COLUMN), row.place()));
        }
        if (examples.isEmpty()) {
            throw new IOException(file + " has a header, but no rows under it");
        }
        return List.copyOf(examples);
    }

    private static List<String> textColumns(List<String> columns) {
        Optional<String> first = TEXT_COLUMNS.stream().filter(columns::contains).findFirst();
        if (first.isPresent()) {
            return Stream.concat(
                            first.stream(),
                            SECOND_COLUMNS.stream().filter(columns::contains).limit(1))
                    .toList();
        }
        List<String> others = columns.stream()
                .filter(name -> !name.isEmpty() && !name.equals(LABEL_COLUMN))
                .toList();
        return columns.contains(LABEL_COLUMN) && others.size() == 1 ? others : List.of();
    }

    /** The sentence, or the two. */
    public List<String> texts() {
        return texts;
    }

    /** The label; empty if there is none. */
    public String label() {
        return label;
    }

    private static String excerpt(String text) {
        return "'" + (text.length() > 40 ? text.substring(0, 40) + "..." : text) + "'";
    }
}
