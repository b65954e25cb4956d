package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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
        return Invocation.of("solve", copy(name, program), "--json").expect(0).json();
    }

    private Path copy(String name, String program) throws IOException {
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
        return problem;
    }

    @Test
    void theBeamEndsOnBothLimits() throws IOException {
        JsonNode answer = solve("beam", "java");
        // With height = 4 width, the stress limit gives 16 width³ = 6 · 2000 · 1000 / 250.
        assertEquals(StrictMath.cbrt(3000), answer.at("/point/width").asDouble(), 1e-4);
        assertEquals(4 * StrictMath.cbrt(3000), answer.at("/point/height").asDouble(), 1e-3);
    }

    @Test
    void ngspiceMeetsTheBandInEveryCornerWithStockCapacitors() throws IOException {
        JsonNode answer = solve("filter", "ngspice");
        assertEquals(16, answer.at("/constraints/passband").size());
        answer.at("/constraints/passband").forEach(gain -> assertEquals(0, gain.asDouble(), 1.001));
        // A Butterworth response that just meets the band has -18.3 dB there, with no tolerance at all.
        assertTrue(answer.get("value").asDouble() < -21, answer::toString);
    }

    @Test
    void ngspiceSizesTheTransistorsForEveryCorner() throws IOException {
        JsonNode answer = solveWithin(90, copy("amplifier", "ngspice"));
        assertTrue(answer.get("feasible").asBoolean(), answer::toString);
        assertEquals(3, answer.at("/constraints/gain").size());
        assertEquals(147, answer.get("value").asDouble(), 3.5);
    }

    @Test
    void twoSweepsSaveMostOfThePowerGridsMetal() throws IOException {
        JsonNode answer = solveWithin(420, copy("grid", "ngspice"));
        assertEquals(100, answer.at("/constraints/supply").size());
        answer.at("/constraints/supply").forEach(volts -> assertTrue(volts.asDouble() > 0.949999));
        assertTrue(answer.get("value").asDouble() < 95_000, answer::toString);
    }

    private static JsonNode solveWithin(int budget, Path problem) throws IOException {
        Files.writeString(problem, Files.readString(problem).replaceFirst("budget = \\d+", "budget = " + budget));
        return Invocation.of("solve", problem, "--json").json();
    }

    /**
     * In Euler-Bernoulli theory the heights go as the fourth roots of 37, 19, 7 and 1, and the mass as the density
     * times the cube root of plate² / (E sag). Steel 20 mm thick would weigh 6.21 kg.
     */
    private static double aluminiumMass(double plate, double sag) {
        return 6.21 * 2.7 / 7.85 * StrictMath.cbrt(plate * plate / 400 * 3 * 5 / sag);
    }

    @Test
    void calculixGoesThroughAWholeStudy() throws IOException {
        Path file = copy("cantilever", "ccx");
        Invocation.of("sample", file, "--count", 14).expect(0, "sampled 14 designs");
        JsonNode answer = Invocation.of("solve", file, "--json").expect(0).json();
        // A 12 mm plate may be only 72 mm high, and that costs more than it saves.
        assertEquals("aluminium", answer.at("/point/material").asText());
        assertEquals(15, answer.at("/point/plate").asInt());
        assertEquals(aluminiumMass(15, 5), answer.get("value").asDouble(), 0.03);
        assertEquals(
                -answer.get("value").asDouble() / 15,
                answer.at("/multipliers/sag").asDouble(),
                0.01);

        Files.writeString(file, Files.readString(file).replace("upper = 5\n", "upper = 4.8\n"));
        JsonNode stiffer =
                Invocation.of("solve", file, "--json").expect(0, "'sag'").json();
        assertEquals(aluminiumMass(15, 4.8), stiffer.get("value").asDouble(), 0.03);
        assertTrue(
                stiffer.get("evaluations").asInt() < answer.get("evaluations").asInt(), stiffer::toString);
        int all = 14
                + answer.get("evaluations").asInt()
                + stiffer.get("evaluations").asInt();
        Invocation.of("report", file).expect(0, all + " evaluations");
        assertTrue(Files.readString(directory.resolve("cantilever-report.html"))
                .contains("\"best\":[" + stiffer.at("/point/h1")));
    }

    @Test
    void calculixTradesMassAgainstSagAsBeamTheoryDoes() throws IOException {
        Path file = copy("cantilever", "ccx").resolveSibling("trade-off.toml");
        JsonNode front = Invocation.of("solve", file, "--json").expect(0).json().get("front");
        long onTheCurve = front.valueStream()
                .filter(member -> member.at("/objectives/mass").asDouble()
                        < 1.03 * aluminiumMass(15, member.at("/objectives/sag").asDouble()))
                .count();
        assertTrue(onTheCurve >= 20, front::toString);
        String text = Invocation.of("solve", file).expect(0).out();
        assertEquals(2, text.substring(text.indexOf("slopes at")).split("sag", -1).length, text);
    }

    @Test
    void xfoilCutsTheDragByATenth() throws IOException {
        Invocation.assumeInstalled("xvfb-run");
        JsonNode answer = solve("airfoil", "xfoil");
        assertTrue(
                answer.get("value").asDouble() < 0.9 * answer.at("/start/value").asDouble(), answer::toString);
    }

    @Test
    void gnucapIsCalibratedDespiteAGlitchAndAGap() throws IOException {
        JsonNode answer = solve("ringing", "gnucap");
        assertEquals(22, answer.at("/point/resistance").asDouble(), 0.3);
        assertEquals(4.7e-3, answer.at("/point/inductance").asDouble(), 2e-5);
        assertEquals(1, answer.at("/missing_readings/scope.voltage").asInt());
    }

    /** The sag goes as 1 / (plate · height³), which scatters by about 1.5%, so 99 parts in 100 need 3.5% of room. */
    @Test
    void theCantileverLeavesRoomForItsTolerances() throws IOException {
        Path file = copy("cantilever", "ccx").resolveSibling("tolerances.toml");
        JsonNode answer = Invocation.of("solve", file, "--json").expect(0).json();
        assertEquals(aluminiumMass(15, 5 * 0.965), answer.get("estimated_value").asDouble(), 0.02);
        assertEquals(0.991, answer.at("/probabilities/sag/value").asDouble(), 0.001);
    }

    /** A whole study starts Python hundreds of times. */
    @Test
    void theCallCentreHeedsItsSeed() throws IOException {
        Invocation.of("check", copy("call-centre", "python3").resolveSibling("centre.toml"))
                .expect(0, "service");
    }
}
