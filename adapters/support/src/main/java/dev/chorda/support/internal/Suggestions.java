package dev.chorda.support.internal;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Ends a message about an unknown name with what the user may have meant. */
public final class Suggestions {
    private static final int MOST_LISTED = 20;

    private Suggestions() {}

    /** Returns "did you mean 'x'?" if one name is close, and otherwise the names to choose from. */
    public static String among(String given, Collection<String> known) {
        LevenshteinDistance distance = new LevenshteinDistance(Math.min(3, 1 + given.length() / 3));
        ToIntFunction<String> edits =
                name -> distance.apply(given.toLowerCase(Locale.ROOT), name.toLowerCase(Locale.ROOT));
        return known.stream()
                .filter(name -> edits.applyAsInt(name) >= 0)
                .min(Comparator.comparingInt(edits))
                .map(name -> "did you mean '" + name + "'?")
                .orElse("choose from " + known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
                        + (known.size() > MOST_LISTED ? ", ..." : ""));
    }
}
