package dev.chorda.cli.problemfile;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tomlj.TomlArray;

/** Spreads a table whose keys hold lists, or formulas of data, into one table for each entry. */
final class Entries {
    private static final int MOST = 10_000;

    private Entries() {}

    /** Takes the keys that may differ from entry to entry. A table of a single number keeps its name. */
    static List<Settings> of(Settings table, List<String> keys, Vocabulary vocabulary) {
        Map<String, List<?>> lists = new LinkedHashMap<>();
        Map<String, Object> common = new HashMap<>();
        for (String key : keys) {
            if (table.is(key, TomlArray.class)) {
                lists.put(key, table.items(key));
            } else if (table.is(key, String.class) && !table.isListOf("values", String.class)) {
                vocabulary.constant(table, key).ifPresent(values -> {
                    if (values.length == 1) {
                        common.put(key, values[0]);
                    } else {
                        lists.put(key, Arrays.stream(values).boxed().toList());
                    }
                });
            }
        }
        if (lists.isEmpty() && !table.has("count")) {
            return List.of(table.with(common));
        }
        long count = table.whole(
                "count",
                1,
                MOST,
                Math.max(
                        1,
                        lists.values().stream().mapToInt(List::size).findFirst().orElse(1)));
        lists.forEach((key, list) -> {
            if (list.size() != count) {
                throw table.error(key, key + " has " + list.size() + " entries, but " + table.name + " has " + count);
            }
        });
        return IntStream.range(0, (int) count)
                .mapToObj(k -> {
                    Map<String, Object> own = new HashMap<>(common);
                    lists.forEach((key, list) -> own.put(key, list.get(k)));
                    return table.entry(k + 1, own);
                })
                .toList();
    }
}
