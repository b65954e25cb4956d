package dev.chorda.cli.simulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.chorda.cli.Invocation;
import dev.chorda.cli.reading.EvaluationFailure;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatTest {
    @ParameterizedTest
    @CsvSource({
        "%.2f, 0.125, 0.12",
        "%.2f, 0.375, 0.38",
        "%.1f, 0.35, 0.3",
        "%.0f, 2.5, 2",
        "%.2f, 1.005, 1.00",
        "%.1e, 1250, 1.2e+03",
        "%.2E, -9.9951e-7, -1.00E-06",
        "%.3g, 0.0001235, 0.000123",
        "%+08.2f, 2.675, +0002.67",
        "%3d, 7, '  7'"
    })
    void printsAsCDoes(String format, double value, String printed) {
        assertEquals(printed, new Format(format).printed(value));
    }

    @Test
    void agreesWithTheSystemsPrintfOnNearTies() throws Exception {
        Invocation.assumeInstalled("awk");
        Random random = new Random(1);
        StringBuilder program = new StringBuilder();
        StringBuilder ours = new StringBuilder();
        for (int k = 0; k < 600; k++) {
            String format = List.of("%.2f", "%9.3f", "%.3e", "%.0f").get(k % 4);
            double value = Double.parseDouble((1 + random.nextInt(999)) + "5e" + (random.nextInt(4) - 4));
            program.append("printf \"")
                    .append(format)
                    .append("\\n\", ")
                    .append(value)
                    .append(";");
            ours.append(new Format(format).printed(value)).append('\n');
        }
        assertEquals(
                Invocation.of(new ProcessBuilder("awk", "BEGIN {" + program + "}"))
                        .out(),
                ours.toString());
    }

    @Test
    void aValueMustNotOverflowIntoTheFieldThatTouchesIt() throws EvaluationFailure {
        String touching = "{e:%8.1f}{t:%8.4f}";
        assertEquals("210000.0  0.5000", Placeholders.filled(touching, Map.of("e", 210000.0, "t", 0.5)));
        assertThrows(EvaluationFailure.class, () -> Placeholders.filled(touching, Map.of("e", 1e6, "t", 0.5)));
        assertThrows(EvaluationFailure.class, () -> Placeholders.filled(touching, Map.of("e", 1.0, "t", 1e3)));
        assertEquals("1000000.0, $1", Placeholders.filled("{e:%8.1f}, $1", Map.of("e", 1e6)));
    }
}
