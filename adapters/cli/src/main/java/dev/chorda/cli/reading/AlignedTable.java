package dev.chorda.cli.reading;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table whose columns only blanks keep apart, among the other lines that a program prints. */
final class AlignedTable {
    /** A heading, with any unit in brackets that stands after it. */
    private static final Pattern HEADING = Pattern.compile("\\S++(?: [\\[(][^\\])]*+[\\])])?");

    private static final Pattern DELIMITER = Pattern.compile("[,;|](?![^(]*\\))");
    private static final Pattern SUFFIXED = Pattern.compile("[-+]?\\d*+\\.?\\d*+(?<=\\d|\\d\\.)\\p{L}{1,3}");
    private static final Pattern BLANKS = Pattern.compile("\\h++");
    private static final Pattern RULE = Pattern.compile("[-=_+#\\s]*+");

    private AlignedTable() {}

    /**
     * The table under the first such header, with every line in its place. A table without a header has the headings 1, 2
     * and so on. Nothing if the text has no such header, as when commas or tabs part its columns.
     */
    static Optional<String> asTabSeparated(Path path, String text, Predicate<List<String>> isHeader)
            throws IOException {
        List<String> lines = text.lines().toList();
        for (int first = 0; first < lines.size(); first++) {
            String line = lines.get(first);
            boolean isNumbers = beginsWithNumber(line) && Stream.of(cells(line)).allMatch(AlignedTable::isNumber);
            List<String> headings = isNumbers
                    ? IntStream.rangeClosed(1, cells(line).length)
                            .mapToObj(Integer::toString)
                            .toList()
                    : headings(line);
            if ((isNumbers || headings.size() > 1)
                    && isHeader.test(headings.stream().map(Columns::spelling).toList())
                    && hasRow(lines, isNumbers ? first : first + 1, headings.size())) {
                return Optional.of(String.join("\t", headings) + "\n"
                        + rows(path, lines, isNumbers ? first : first + 1, headings));
            }
        }
        return Optional.empty();
    }

    private static List<String> headings(String line) {
        boolean isDelimited = DELIMITER.matcher(line).find() || (line.contains("\t") && !line.contains("  "));
        return isDelimited
                ? List.of()
                : HEADING.matcher(line.replaceFirst("^\\h*[#%]", ""))
                        .results()
                        .map(MatchResult::group)
                        .toList();
    }

    /** A sentence may name the columns too, but no row of as many cells follows it, after at most units and rules. */
    private static boolean hasRow(List<String> lines, int from, int width) {
        return lines.stream()
                .skip(from)
                .filter(line -> !RULE.matcher(line).matches())
                .limit(2)
                .anyMatch(line -> isRow(line, width) && Stream.of(cells(line)).anyMatch(AlignedTable::isNumber));
    }

    private static boolean isRow(String line, int width) {
        return cells(line).length == width;
    }

    /** Its header may come again, as on each page. Other words end it, unless rows follow that might be its own. */
    private static String rows(Path path, List<String> lines, int from, List<String> headings) throws IOException {
        StringBuilder rows = new StringBuilder("\n".repeat(Math.max(0, from - 1)));
        Boolean numbered = null;
        boolean isInterrupted = false;
        for (int k = from; k < lines.size(); k++) {
            String line = lines.get(k);
            boolean hasNumber = Stream.of(cells(line)).anyMatch(AlignedTable::isNumber);
            boolean fits = isRow(line, headings.size());
            if (numbered == null && hasNumber && fits) {
                numbered = beginsWithNumber(line);
            }
            boolean isData = numbered != null && hasNumber && (numbered ? beginsWithNumber(line) : fits);
            if (isData && (fits == isInterrupted)) {
                throw new IOException(path + ", line " + (k + 1) + ": "
                        + (fits
                                ? "words stand between the rows before and this one, so it may belong to another table"
                                : "the row has " + cells(line).length + " cells, and the header " + headings.size()));
            }
            if (headings(line).equals(headings)) {
                isInterrupted = false;
            } else if (numbered != null && !isData && !RULE.matcher(line).matches()) {
                isInterrupted = true;
            }
            rows.append(isData && fits ? String.join("\t", cells(line)) : "").append('\n');
        }
        return rows.toString();
    }

    private static String[] cells(String line) {
        return BLANKS.split(line.strip(), -1);
    }

    private static boolean beginsWithNumber(String line) {
        return isNumber(cells(line)[0]);
    }

    /** One with a suffix counts, so that it is refused as a number, and not passed over as a word. */
    private static boolean isNumber(String cell) {
        return Numbers.parse(cell).isPresent() || SUFFIXED.matcher(cell).matches();
    }
}
