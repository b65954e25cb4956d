package dev.chorda.cli.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table for people, which the terminal and the report both show. A row of one cell is a heading within it. */
public record Sheet(String title, List<String> headings, List<List<String>> rows) {
    private static final int FIRST_WIDTH = 20;

    public String text() {
        List<List<String>> lines = Stream.concat(Stream.of(headings).filter(row -> !row.isEmpty()), rows.stream())
                .toList();
        Map<Integer, Integer> widths = new HashMap<>(Map.of(0, FIRST_WIDTH));
        for (List<String> line : lines) {
            for (int k = 0; k < line.size() - 1; k++) {
                widths.merge(k, line.get(k).length() + (k == 0 ? 0 : 1), Math::max);
            }
        }
        StringBuilder text = new StringBuilder(title.isEmpty() ? "" : title + "\n");
        for (List<String> line : lines) {
            text.append(IntStream.range(0, line.size())
                            .mapToObj(k -> line.get(k)
                                    + " "
                                            .repeat(Math.max(
                                                    0,
                                                    widths.getOrDefault(k, 0)
                                                            - line.get(k).length())))
                            .collect(Collectors.joining(" "))
                            .replaceAll("\\p{Cntrl}", " ")
                            .stripTrailing())
                    .append('\n');
        }
        return text.toString();
    }
}
