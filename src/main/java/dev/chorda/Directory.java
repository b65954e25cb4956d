package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds a problem's named outputs and limits at once, however many it has. It is immutable. */
final class Directory {
    /** Where an output stands among all of them. */
    record Place(int offset, int length) {}

    private final Map<String, Place> outputs = new HashMap<>();
    private final Map<String, Formula> limits = new HashMap<>();

    Directory(OutputMap map, List<Formula> cheapLimits) {
        int offset = 0;
        for (OutputMap.Output output : map.outputs()) {
            outputs.put(output.name(), new Place(offset, output.length()));
            offset += output.length();
        }
        Stream.concat(map.limits().stream(), cheapLimits.stream())
                .forEach(limit -> limits.putIfAbsent(limit.name(), limit));
    }

    Place output(String name) {
        return Optional.ofNullable(outputs.get(name))
                .orElseThrow(() -> Checks.invalid("the problem has no output '%s'", name));
    }

    Formula limit(String name) {
        return Optional.ofNullable(limits.get(name))
                .orElseThrow(() -> Checks.invalid("the problem has no limit '%s'", name));
    }
}
