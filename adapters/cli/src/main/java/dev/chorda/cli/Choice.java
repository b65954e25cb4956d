package dev.chorda.cli;

import dev.chorda.support.internal.Suggestions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** The options by which {@code compare} takes only some problems of a set. */
final class Choice {
    interface Loader<T> {
        List<T> load(Predicate<String> isWanted) throws IOException;
    }

    @Option(names = "--only", split = ",", paramLabel = "ID", description = "Only the problems with these ids.")
    private List<String> only = new ArrayList<>();

    @Option(names = "--max-n", paramLabel = "N", description = "Only the problems with at most N variables.")
    private int largestDimension = Integer.MAX_VALUE;

    @Option(names = "--min-n", paramLabel = "N", description = "Only problems with at least N variables.")
    private int leastDimension;

    <T> List<T> among(String source, Loader<T> loader, ToIntFunction<T> dimension) throws IOException {
        Set<String> wanted =
                only.stream().map(id -> id.strip().toUpperCase(Locale.ROOT)).collect(Collectors.toSet());
        List<String> ids = new ArrayList<>();
        Predicate<String> isWanted = id -> {
            ids.add(id);
            return wanted.isEmpty() || wanted.contains(id.toUpperCase(Locale.ROOT));
        };
        List<T> problems = loader.load(isWanted);
        for (String id : only) {
            if (ids.stream().noneMatch(id.strip()::equalsIgnoreCase)) {
                throw new IllegalArgumentException(
                        source + " has no problem '" + id + "'; " + Suggestions.among(id, ids));
            }
        }
        List<T> small = problems.stream()
                .filter(problem -> leastDimension <= dimension.applyAsInt(problem)
                        && dimension.applyAsInt(problem) <= largestDimension)
                .toList();
        if (small.isEmpty()) {
            throw new IllegalArgumentException(
                    problems.isEmpty()
                            ? "every chosen problem was skipped"
                            : leastDimension > 0
                                    ? "no problem has that many variables; lower --min-n, or raise --max-n"
                                    : "no problem has at most " + largestDimension + " variables; raise --max-n");
        }
        return small;
    }
}
