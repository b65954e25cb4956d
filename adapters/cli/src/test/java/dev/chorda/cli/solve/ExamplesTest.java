package dev.chorda.cli.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The examples, against optima that can be worked out by hand. */
@Timeout(600)
class ExamplesTest {
    @TempDir
    Path directory;

    private JsonNode solve(String name, String program) throws IOException {
        Invocation.assumeInstalled(program);
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("chorda.root"), "examples", name))) {
            for (Path file : files.filter(path ->
                            Files.isRegularFile(path) && !path.toString().endsWith(".journal"))
                    .toList()) {
                Files.copy(file, directory.resolve(file.getFileName()));
            }
        }
        Path problem = directory.resolve(name + ".toml");
        if (Files.exists(directory.resolve("Beam.java"))) { // Compiling once, not at each evaluation, saves a minute.
            assertEquals(
                    0,
                    ToolProvider.getSystemJavaCompiler()
                            .run(
                                    null,
                                    null,
                                    null,
                                    directory.resolve("Beam.java").toString()));
            Files.writeString(problem, Files.readString(problem).replace("\"Beam.java\"", "\"-cp\", \".\", \"Beam\""));
        }
        return Invocation.of("solve", problem, "--json").expect(0).json();
    }

    @Test
    void theBeamEndsOnBothLimits() throws IOException {
        JsonNode answer = solve("beam", "java");
        // With height = 4 width, the stress limit gives 16 width³ = 6 · 2000 · 1000 / 250.
        assertEquals(StrictMath.cbrt(3000), answer.at("/point/width").asDouble(), 1e-4);
        assertEquals(4 * StrictMath.cbrt(3000), answer.at("/point/height").asDouble(), 1e-3);
    }

    @Test
    void ngspiceTunesTheFilterToNearTheTextbookValues() throws IOException {
        JsonNode answer = solve("filter", "ngspice");
        assertEquals("target-reached", answer.get("termination").asText());
        // An ideal amplifier would need 2.25 and 1.125 nF.
        assertEquals(2.25e-9, answer.at("/point/c1").asDouble(), 0.2e-9);
        assertEquals(1.125e-9, answer.at("/point/c2").asDouble(), 0.05e-9);
    }

    @Test
    void calculixTapersTheCantileverAsBeamTheoryDoes() throws IOException {
        JsonNode answer = solve("cantilever", "ccx");
        // In Euler-Bernoulli theory the heights go as the fourth roots of 37, 19, 7 and 1, for a mass of 6.21 kg.
        assertEquals(6.21, answer.get("value").asDouble(), 0.03);
        assertEquals(5, answer.at("/constraints/sag").asDouble(), 0.05);
    }
}
