package dev.chorda.cli.study;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Counts the reasons for failures. Those that differ only in their numbers are one cause. */
final class Causes {
    private static final Pattern FOLDER = Pattern.compile(" \\(failed-\\d+\\)");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d[\\d.eE+-]*+");

    /** Reasons that never repeat must not fill the memory. */
    private static final int MOST_KINDS = 1000;

    private final Map<String, Long> counts = new LinkedHashMap<>();
    private final Map<String, String> examples = new HashMap<>();

    void count(String reason) {
        // The program's own last line, which follows the folder, may be anything.
        String kind = NUMBER.matcher(FOLDER.split(reason, 2)[0]).replaceAll("#");
        if (counts.size() < MOST_KINDS || counts.containsKey(kind)) {
            counts.merge(kind, 1L, Long::sum);
            examples.put(kind, reason);
        }
    }

    /** The latest reason of the commonest kind. */
    Optional<String> usual() {
        return counts.entrySet().stream().max(Map.Entry.comparingByValue()).map(kind -> examples.get(kind.getKey()));
    }
}
