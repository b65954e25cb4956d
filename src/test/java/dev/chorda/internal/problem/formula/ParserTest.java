package dev.chorda.internal.problem.formula;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
    private static final Map<String, List<Node>> NAMES = Map.of(
            "a",
            List.of(Node.input(0)),
            "b",
            List.of(Node.input(1)),
            "v",
            List.of(Node.input(2), Node.input(3), Node.input(4)));

    private static Node one(String text) {
        List<Node> entries = new Scope(NAMES, Map.of(), Map.of()).parse(text);
        assertEquals(1, entries.size());
        return entries.get(0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-a^2|-4",
                "2^3^2|512",
                "a - b - 1|-2",
                "a / b * 3|2",
                "a ** -1|0.5",
                "max(abs(v))|5",
                "min(v)|-5",
                "sum(v * a)|0",
                "sum(max(v, 0))|5",
                "max(a, b, 1)|3",
                "hypot(b, 4)|5",
                "cos(pi)|-1"
            })
    void valuesFollowTheUsualRules(String text, double value) {
        assertEquals(value, one(text).value(new double[] {2, 3, 1, -5, 4}), 1e-15);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a * b / (1 + a) - 2 / b", "a^b + a^3 + 2^b", "hypot(a, b) * atan2(a, b)",
                        "sqrt(a) + exp(b) * log(a) - log10(b)",
                "sin(a) * cos(b) + tan(a)", "asin(a) - acos(b) * atan(b)", "sinh(a) / cosh(b) + tanh(a)",
                        "sum(abs(v - a)) + min(v * b)"
            })
    void gradientsMatchDifferences(String text) {
        Node node = one(text);
        Random random = new Random(1);
        for (int trial = 0; trial < 20; trial++) {
            double[] x = random.doubles(5, 0.1, 0.9).toArray();
            double[] gradient = new double[5];
            node.addGradient(x, 1, gradient);
            for (int i = 0; i < 5; i++) {
                double[] step = new double[5];
                step[i] = 1e-6;
                double difference = node.value(Vectors.plus(x, 1, step)) - node.value(Vectors.plus(x, -1, step));
                assertEquals(difference / 2e-6, gradient[i], 1e-6 * (1 + Math.abs(gradient[i])));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "max(abs(v)) / 250|1|6",
                "b - 2 * min(v)|1|3",
                "min(a, b) + 1|-1|2",
                "exp(max(a, max(v)))|1|4",
                "max(a, b)|-1|1",
                "abs(a) + abs(b)|1|1",
                "max(a, b) * -3|-1|2"
            })
    void aFormulaIsTheExtremeOfItsParts(String text, int side, int count) {
        List<Node> parts = one(text).parts(side);
        assertEquals(count, parts.size());
        Random random = new Random(2);
        for (int trial = 0; trial < 50; trial++) {
            double[] x = random.doubles(5, -2, 2).toArray();
            assertEquals(
                    side * one(text).value(x),
                    parts.stream()
                            .mapToDouble(part -> side * part.value(x))
                            .max()
                            .orElseThrow());
        }
    }

    @Test
    void anyTextIsAFormulaOrGetsItsCause() {
        String[] pieces = {
            "a", "v", "1", "2e", ".5", "(", ")", "max(", "abs(", "pow(", ",", "+", "-", "*", "/", "^", " ", "<", "é",
            "x", "[", "]", ":", "[1]", "mean(", "interp(", "kge("
        };
        Random random = new Random(3);
        int accepted = 0;
        for (int trial = 0; trial < 20_000; trial++) {
            String text = random.ints(1 + random.nextInt(8), 0, pieces.length)
                    .mapToObj(k -> pieces[k])
                    .collect(Collectors.joining());
            try {
                new Scope(NAMES, Map.of(), Map.of())
                        .parse(text)
                        .forEach(node -> node.parts(1).forEach(part -> part.value(new double[5])));
                accepted++;
            } catch (IllegalArgumentException refused) {
                assertTrue(
                        refused.getMessage().matches(".*(formula|function|arguments|entr|interp).*"),
                        refused::getMessage);
            }
        }
        assertTrue(accepted > 200);
        assertThrows(IllegalArgumentException.class, () -> one("(".repeat(3000)));
    }
}
