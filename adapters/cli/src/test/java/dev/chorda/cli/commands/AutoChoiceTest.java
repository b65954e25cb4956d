package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** With no method named, the command takes every kind of problem that a file can state. */
@Timeout(300)
class AutoChoiceTest {
    @TempDir
    Path directory;

    private Path problem(String awk, String tables) throws IOException {
        Invocation.assumeInstalled("awk");
        Files.writeString(
                directory.resolve("model.awk"),
                "BEGIN { OFMT = CONVFMT = \"%.17g\" } { print >> \"calls\"; x = $2; y = $4; " + awk + " }");
        return Files.writeString(
                directory.resolve("p.toml"),
                "[objective]\ncommand = ['awk', '-F', '[:,}]', '-f', 'model.awk']\n" + tables);
    }

    private List<String> calls() throws IOException {
        return Files.readAllLines(directory.resolve("calls"));
    }

    @Test
    void residualsGoToALeastSquaresMethodWithoutAnExtraCall() throws IOException {
        Path file = problem(
                "print \"{\\\"residuals\\\": [\" 10 * (y - x * x) \", \" 1 - x \"]}\"",
                "[variables]\nx.start = -1.2\ny.start = 1\n");
        JsonNode answer = Invocation.of("solve", file, "--json").expect(0).json();
        assertEquals(1, answer.at("/point/y").asDouble(), 1e-6);
        assertTrue(Files.readString(directory.resolve("p.journal")).contains("fit residuals"));
        assertEquals(
                answer,
                Invocation.of("solve", file, "--json", "--trust").expect(0).json());
        assertEquals(answer.get("evaluations").asInt(), calls().size());
    }

    @Test
    void aFitThatGivesUpHalfwayIsOneFailedEvaluation() throws IOException {
        String awk = "if (y > 1) print 1e10; else if (x > 1) print \"{\\\"residuals\\\": [0]}\";"
                + " else print \"{\\\"residuals\\\": [\" x + 3 \", \" y + 4 \"]}\"";
        String tables = "[variables]\nx.start = 1\ny.start = 1\n";
        Invocation.of("solve", problem(awk, tables + "[run]\nbudget = 1")).expect(0);
        JsonNode answer =
                Invocation.of("solve", problem(awk, tables), "--json").expect(0).json();
        assertEquals(-3, answer.at("/point/x").asDouble(), 1e-6);
        assertEquals(-4, answer.at("/point/y").asDouble(), 1e-6);
        assertTrue(Files.readString(directory.resolve("p.runs/failed-1/reason.txt"))
                .contains("entries, not 2"));
    }

    @Test
    void aFormulaConstrainsAndAnImpossibleOneGivesNoAnswer() throws IOException {
        String tables = "[variables]\nx.start = 2\ny.start = 0\n[constraints.disc]\nexpression = 'x^2 + y^2'\nupper = ";
        assertEquals(
                -2,
                Invocation.of("solve", problem("print x + y", tables + 2), "--json")
                        .expect(0)
                        .json()
                        .get("value")
                        .asDouble(),
                1e-5);
        Files.delete(directory.resolve("p.journal"));
        Invocation.of("solve", problem("print x + y", tables + -1), "--json").expect(1, "infeasible", "disc");
    }

    @Test
    void anIntegerGoesWithBothKindsOfConstraint() throws IOException {
        Path file = problem(
                "print \"{\\\"objective\\\": \" x * (1 + 0.1 * y) \", \\\"stress\\\": \" 300 / (x * (y + 1)^0.5) / 4 \"}\"",
                """
                [variables]
                width = { start = 0.3, lower = 0.1, upper = 1.0 }
                ribs = { start = 3, lower = 0, upper = 8, integer = true }
                [constraints]
                stress.upper = 250
                fit = { expression = "width * (ribs + 1)", upper = 0.7 }
                """);
        JsonNode answer = Invocation.of("solve", file, "--json").expect(0).json();
        // The stress limit gives width = 0.3 / √(ribs + 1). More ribs are lighter, and the fit allows four.
        assertEquals(4, answer.at("/point/ribs").asInt());
        assertEquals(0.3 / Math.sqrt(5), answer.at("/point/width").asDouble(), 1e-5);
        assertTrue(calls().stream().allMatch(input -> input.matches(".*\"ribs\":[0-8]}")));
    }

    @Test
    void stepsAndListsGiveOnlyAllowedValues() throws IOException {
        Path file = problem(
                "print (x - 0.72)^2 + (y - 5)^2",
                "[variables]\nx = { start = 0.1, step = 0.1 }\ny = { start = 1, values = [10, 1, 2.2, 4.7] }\n");
        assertEquals(
                "{\"x\":0.7,\"y\":4.7}",
                Invocation.of("solve", file, "--json")
                        .expect(0)
                        .json()
                        .get("point")
                        .toString());
        assertTrue(calls().stream().allMatch(input -> input.matches("\\{\"x\":-?\\d+(\\.\\d)?,\"y\":(10|1|2.2|4.7)}")));
    }
}
