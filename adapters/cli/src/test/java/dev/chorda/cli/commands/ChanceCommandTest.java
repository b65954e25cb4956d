package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.AwkModel;
import dev.chorda.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeds, probabilities and deviations in the problem file, and in all that the command prints and reads. */
class ChanceCommandTest {
    private static final String TABLES = """
            [variables]
            a = { start = 5, lower = 0.5, upper = 10 }

            [constraints.delay]
            upper = 2

            [run]
            budget = 120
            """;

    /** The seed follows the variable on standard input. It gives a factor that is uniform from 0.9 to 1.1. */
    private static final String RANDOM =
            "print \"{'objective': \" x \", 'delay': \" 4 / x * (0.9 + y % 1000 / 5000) \"}\"";

    private static final String EXACT = "print \"{'objective': \" x \", 'delay': \" 4 / x \"}\"";

    @TempDir
    private Path directory;

    private AwkModel seeded(String program) throws IOException {
        AwkModel model = new AwkModel(directory, program, TABLES);
        model.edit("'-f',", "'-v', 'seed={seed}', '-f',");
        return model;
    }

    @Test
    void theTextTheJsonAndTheReportShowTheConfirmation() throws IOException {
        AwkModel model = seeded(RANDOM);
        model.edit("upper = 2", "upper = 2\nprobability = 0.8");
        JsonNode answer = model.solve();
        double holds = (answer.at("/point/a").asDouble() / 2 - 0.9) / 0.2;

        assertEquals(0.9, holds, 0.11);
        assertTrue(answer.at("/probabilities/delay/lower").asDouble() < holds, answer::toString);
        assertEquals(0.8, answer.at("/probabilities/delay/required").asDouble());
        assertEquals(0.11, answer.at("/spreads/delay/deviation").asDouble(), 0.03);
        assertEquals(
                answer.at("/point/a").asDouble(), answer.get("estimated_value").asDouble());
        assertEquals(0, answer.get("standard_error").asDouble());
        assertEquals(answer, model.run("report", "--json").expect(0).json());
        model.run("solve").expect(0, "120 from the journal", "fresh runs", "asked 0.8");
        assertEquals(121, model.calls());
        model.run("report").expect(0);
        assertTrue(model.read("p-report.html").contains("asked 0.8"));
    }

    @Test
    void theTableHasEachSeedAndCanBeImported(@TempDir Path other) throws IOException {
        AwkModel model = seeded(RANDOM);
        model.run("sample", "--count", 6).expect(0);
        model.run("report").expect(0);
        List<String> rows = model.read("p-evaluations.csv").lines().toList();
        String seed =
                rows.get(1).split(",", -1)[List.of(rows.get(0).split(",", -1)).indexOf("seed")];
        assertTrue(model.read("calls").startsWith("{\"a\":5.0,\"seed\":" + seed + "}"), rows::toString);

        Files.delete(directory.resolve("p.journal"));
        Path table = Files.writeString(other.resolve("old.csv"), "a,objective,delay\n5,5,0.8\n");
        model.run("solve", "--import", table).expect(2, "line 2", "column seed");
        Files.writeString(table, "a,seed,objective,delay\n5,1.23457E+09,5,0.8\n");
        model.run("solve", "--import", table).expect(2, "line 2", "whole number");
        Invocation run = model.run("solve", "--import", directory.resolve("p-evaluations.csv"))
                .expect(0, "imported 6 of 6");
        assertFalse(run.err().contains("aside"), run::toString);
    }

    @Test
    void askGivesTheSeedAndTellRefusesAnother() throws IOException {
        AwkModel model = seeded(RANDOM);
        List<String> asked = model.run("ask").expect(0).out().lines().toList();
        String[] cells = asked.get(1).split(",", -1);
        assertEquals("id,a,seed,delay,objective,failure", asked.get(0));

        Path sheet = directory.resolve("sheet.csv");
        Files.writeString(sheet, asked.get(0) + "\n" + cells[0] + ",5,7,0.8,5,\n");
        model.run("tell", sheet).expect(2, "has the seed " + cells[2]);
        Files.writeString(sheet, asked.get(0) + "\n" + cells[0] + ",5," + cells[2] + ",0.8,5,\n");
        model.run("tell", sheet).expect(0, "recorded 1 result");
        model.run("tell", sheet).expect(0, "had 1 already");
    }

    @Test
    void aDeviationMovesTheDesignInside() throws IOException {
        AwkModel model = new AwkModel(directory, EXACT, TABLES);
        model.edit("upper = 10", "upper = 10, deviation = 0.1");
        JsonNode answer = model.solve();

        assertEquals(2 + 2.35 * 0.1, answer.at("/point/a").asDouble(), 0.005);
        assertEquals(1, answer.at("/spreads/delay/causes/a").asDouble());
        model.run("solve").expect(0, "a (100%)", "asked 0.99");
    }

    @Test
    void aProgramThatIgnoresItsSeedIsFoundByTheCheck() throws IOException {
        seeded("print \"{'objective': \" x / 7 \", 'delay': \" 4 / (x + 2) \"}\"")
                .run("check")
                .expect(2, "line 2: the program ignores its seed");
        seeded(EXACT).run("solve").expect(2, "line 2: the program ignores its seed");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            upper = 2  | upper = 2;probability = 95            | line 8: probability is the share
            upper = 2  | upper = 2;probability = 0.99          | line 8: the probability of 'delay' is 0.99, which takes a budget of at least 598
            upper = 2  | upper = 2;probability = 0.8           | line 8: the probability of 'delay' has nothing random
            upper = 2  | equal = 2;probability = 0.8           | line 8: the probability of 'delay' cannot be met
            upper = 10 | upper = 10, deviation = '1%'          | line 4: deviation is a number in the unit of a
            upper = 10 | upper = 10, deviation = -1            | line 4: deviation must be a positive number
            upper = 10 | upper = 10, integer = true, deviation = 1 | line 4: a is a count
            start = 5, lower = 0.5, upper = 10 | values = ['x', 'y'], deviation = 1 | line 4: the values of a are names, which cannot scatter
            """)
    void badInputGetsItsLine(String before, String after, String message) throws IOException {
        AwkModel model = new AwkModel(directory, EXACT, TABLES);
        model.edit(before, after.replace(';', '\n'));
        model.run("solve").expect(2, message);
    }

    @Test
    void aVariableNamedSeedIsNoSeed() throws IOException {
        AwkModel model = seeded(EXACT);
        model.edit("a = {", "seed = {");
        assertEquals(2, model.solve().at("/point/seed").asDouble(), 1e-5);
    }

    @Test
    void compareRunsBothRaces() {
        Invocation.of("compare", "--problems", "random", "--only", "tandem")
                .expect(0, "seeded      tandem", "blind       all");
        Invocation.of("compare", "--problems", "tolerances", "--only", "spring")
                .expect(0, "spring              1.00      0.00");
        Invocation.of("compare", "--problems", "random", "--noise", "1")
                .expect(2, "--noise does not go with --problems random");
    }
}
