package dev.chorda.cli.reading;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The outputs that a problem file declares.
 *
 * @param taken the names of those, and of the variables
 * @param sumOfSquares the objective, if an array of residuals may come in its place
 */
public record Outputs(
        List<Output> all, Set<String> taken, @Nullable Output sumOfSquares) {
    public boolean mayBeResiduals(Output output) {
        return output.equals(sumOfSquares);
    }

    /** The outputs by the file that holds them, whose name is empty for standard output. */
    public Map<String, List<Output>> bySource() {
        return all.stream().collect(Collectors.groupingBy(Output::file, LinkedHashMap::new, Collectors.toList()));
    }
}
