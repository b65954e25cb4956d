package dev.chorda.testproblems;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Outside reference data. A test that asks for it is skipped when it is absent. */
final class Reference {
    private Reference() {}

    static Path path(String name) {
        Path path = Path.of(System.getProperty("chorda.shared", "")).resolve(name);
        assumeTrue(Files.exists(path), "no reference data at " + path);
        return path;
    }

    static List<JsonNode> lines(String name) throws IOException {
        List<JsonNode> nodes = new ArrayList<>();
        ObjectMapper json = new ObjectMapper();
        for (String line : Files.readAllLines(path(name))) {
            nodes.add(json.readTree(line));
        }
        return nodes;
    }

    static double[] numbers(JsonNode array, double forNull) {
        double[] values = new double[array.size()];
        Arrays.setAll(
                values, i -> array.get(i).isNull() ? forNull : array.get(i).asDouble());
        return values;
    }

    static double[] numbers(JsonNode array) {
        return numbers(array, Double.NaN);
    }

    /** Compares to 1e-12 of the largest finite entry, or of 1. */
    static void assertClose(double[] expected, double[] actual, String what) {
        double scale =
                Arrays.stream(expected).filter(Double::isFinite).map(Math::abs).reduce(1, Math::max);
        assertArrayEquals(expected, actual, 1e-12 * scale, what);
    }
}
