package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.Invocation;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class SolveCommandTest {
    /** A simulator that logs each call, and whose awk program sees x and y. */
    private static final String PROBLEM = """
            [objective]
            command = ["awk", "-v", "x={x}", "-v", "y={y}", 'BEGIN { OFMT = CONVFMT = "%.17g"; print x >> "calls"; BODY }']

            [variables.x]
            start = 2.0
            lower = -5
            upper = 5

            [variables.y]
            start = 1

            [run]
            method = "newuoa"
            budget = 60
            """;

    /** A command that builds on the journal first runs its best design again. */
    private static final int CHECK = 1;

    private static final String BOWL = "print \"log line\"; print (x - 1)^2 + (y + 2)^2; print \"\"";

    @TempDir
    Path directory;

    @BeforeAll
    static void needsAwk() {
        Invocation.assumeInstalled("awk");
    }

    private Path problem(String body, String... replacements) throws IOException {
        String text = PROBLEM.replace("BODY", body);
        for (int k = 0; k < replacements.length; k += 2) {
            assertTrue(text.contains(replacements[k]), replacements[k]);
            text = text.replace(replacements[k], replacements[k + 1]);
        }
        return Files.writeString(directory.resolve("p.toml"), text);
    }

    private long calls() throws IOException {
        return Files.exists(directory.resolve("calls"))
                ? Files.readAllLines(directory.resolve("calls")).size()
                : 0;
    }

    private static void assertPoint(double x, double y, JsonNode answer) {
        assertEquals(x, answer.at("/point/x").asDouble(), 1e-3, answer::toString);
        assertEquals(y, answer.at("/point/y").asDouble(), 1e-3, answer::toString);
    }

    @Test
    void aRaisedBudgetGoesOnToTheSameAnswerAlsoWithWorkersAndFromWindows() throws IOException {
        JsonNode unbroken =
                Invocation.of("solve", problem(BOWL), "--json").expect(0).json();
        assertPoint(1, -2, unbroken);
        Files.delete(directory.resolve("p.journal"));
        Files.delete(directory.resolve("calls"));
        Invocation.of("solve", problem(BOWL, "budget = 60", "budget = 7"), "--json")
                .expect(0, "budget-spent");
        Path windows = problem(
                BOWL,
                "budget = 60",
                "budget = 60\nworkers = 3\nbatch_size = 1",
                "\n",
                "\r\n",
                "[objective]",
                "\uFEFF[objective]");
        assertEquals(
                unbroken, Invocation.of("solve", windows, "--json").expect(0).json());
        assertEquals(unbroken.get("evaluations").asLong() + CHECK, calls());
        assertFalse(Files.exists(directory.resolve("p.runs")));
    }

    @Test
    void aChangedProblemIsRefusedUntilAWarmStartIsAskedFor() throws IOException {
        Invocation.of("solve", problem(BOWL)).expect(0);
        String journal = Files.readString(directory.resolve("p.journal"));
        Path changed = problem(BOWL.replace("x - 1", "x - 1.5"));
        Invocation.of("solve", changed).expect(2, "another problem", "--warm-start");
        assertEquals(journal, Files.readString(directory.resolve("p.journal")));
        assertPoint(
                1.5,
                -2,
                Invocation.of("solve", changed, "--warm-start", "--json")
                        .expect(0, "starting from their best point")
                        .json());
    }

    @Test
    void aFailingStartStillGetsJsonWithTheSameKeys() throws IOException {
        Path script = Files.writeString(directory.resolve("model.sh"), "exit 1");
        Path file = problem("", "\"awk\",", "\"sh\", \"model.sh\",", "budget = 60", "budget = 6");
        JsonNode none = Invocation.of("solve", file, "--json").expect(1).json();
        assertEquals("start-failed", none.get("termination").asText());
        assertEquals(6, none.get("failures").asInt());
        Files.writeString(script, "echo 1");
        JsonNode some = Invocation.of("solve", file, "--json").expect(0).json();
        assertEquals(
                some.propertyStream().map(Map.Entry::getKey).toList(),
                none.propertyStream().map(Map.Entry::getKey).toList());
    }

    @Test
    void crashesAreKeptAndReported() throws IOException {
        Path file = problem("if (x > 2.2 || y > 1.2) { print \"mesh <b>folded\"; exit 3 } " + BOWL);
        JsonNode answer = Invocation.of("solve", file, "--json").expect(0).json();
        assertPoint(1, -2, answer);
        assertEquals("mesh <b>folded\n", Files.readString(directory.resolve("p.runs/failed-1/stdout.txt")));
        Invocation.of("report", file).expect(0);
        List<String> rows = Files.readAllLines(directory.resolve("p-evaluations.csv"));
        assertEquals(
                List.of("run,evaluation,objective,violation,x,y,failure", "1,1,10.0,0.0,2.0,1.0,"), rows.subList(0, 2));
        assertEquals(
                answer.get("failures").asLong(),
                rows.stream().filter(row -> row.contains("status 3 (failed-")).count());
        assertTrue(Files.readString(directory.resolve("p-report.html")).contains("status 3"));
    }

    @Test
    void aFailingStartShowsTheLastLinesAndCanBeMended() throws IOException {
        Invocation.of("solve", problem("print \"no licence\" > \"/dev/stderr\"; exit 1"))
                .expect(1, "| no licence", "status 1");
        assertTrue(calls() < 40, calls() + " calls");
        Invocation.of("solve", problem(BOWL)).expect(0);
    }

    @Test
    void tooManyFailuresStopTheRunAndTheSameCommandGoesOnOnceMended() throws IOException {
        Path file = problem(
                "if ((x != 2 || y != 1) && (getline line < \"mended\") < 0) { print \"server down\"; exit 1 } " + BOWL,
                "budget",
                "max_failures = 3\nbudget");
        Invocation.of("solve", file).expect(0, "3 evaluations in a row failed", "| server down");
        Files.writeString(directory.resolve("mended"), "");
        assertPoint(1, -2, Invocation.of("solve", file, "--json").expect(0).json());
    }

    @Test
    void fillsTemplatesAndReadsFortranOutputFromAFile() throws IOException {
        Files.writeString(directory.resolve("deck.in"), "{x:%8.3f} {y} {n} {other}\n");
        Files.writeString(
                directory.resolve("model.sh"),
                "cat deck > echo.out; printf 'LIFT = 9\\r\\n LIFT=-0.25D+01\\r\\n' >> echo.out; echo '{\"drag\": 5.D-1}'\n");
        Path file = Files.writeString(directory.resolve("p.toml"), """
                [objective]
                command = ["sh", "model.sh"]
                templates = { deck = "deck.in" }
                expression = "lift / drag + second * n"
                maximize = true
                [outputs]
                lift = { file = "echo.out", pattern = "LIFT" }
                second = { file = "echo.out", pattern = '^   2.000 {number} 3 \\{other}' }
                drag = {}
                [variables]
                x = { start = 2, fixed = true }
                y = { start = 1e-5, log = true }
                n = { start = 3, integer = true, fixed = true }
                [run]
                method = "cma-es"
                """);
        Invocation.of("check", file).expect(0, "objective            -4.99997 ", "lift               -2.5\n");
    }

    @Test
    void aTemplateThatWouldStayUnfilledIsRefusedOrNoted() throws IOException {
        Path deck = directory.resolve("deck");
        Path file = problem(BOWL, "[objective]", "[objective]\ntemplates = ['deck']", "y={y}", "y=1");
        Files.writeString(deck, "{y}", StandardCharsets.UTF_16);
        Invocation.of("solve", file).expect(2, "save it as UTF-8");
        Files.writeString(deck, "{y:8.2e}");
        Invocation.of("solve", file).expect(2, "in deck, {y:8.2e} would not be filled in");
        Files.writeString(deck, "{yy} {x:.3f}");
        Invocation.of("solve", file).expect(0, "note: {y} is in no argument or template");
    }

    @Test
    void recordedValuesNeverPassToAnotherConstraint() throws IOException {
        String body = "print \"a\", 1; print \"b\", 2; print x";
        String outputs = "[outputs]\na.pattern = 'a'\nb.pattern = 'b'\n[constraints]\n";
        String run = "[run]\nmethod = \"newuoa\"\nbudget = 60";
        Invocation.of("solve", problem(body, run, outputs + "a.upper = 0\nb.upper = 0\n[run]\nbudget = 1"), "--json")
                .expect(1, "in constraint '");
        for (String constraints : List.of("b.upper = 0\na.upper = 0", "b.upper = 0")) {
            Path changed = problem(body, run, outputs + constraints);
            Invocation.of("report", changed).expect(0);
            assertEquals(
                    "2.0",
                    Table.read(directory.resolve("p-evaluations.csv"), "b")
                            .rows()
                            .get(0)
                            .text("b"));
        }
    }

    @Test
    void maximizesOnALogScale() throws IOException {
        Path file = problem(
                "print 3 - (log(y) + 9)^2 - x * x",
                "[objective]",
                "[objective]\nmaximize = true",
                "start = 1\n",
                "start = 1\nlog = true\n");
        JsonNode answer = Invocation.of("solve", file, "--json").expect(0).json();
        assertEquals(3, answer.get("value").asDouble(), 1e-6);
        assertEquals(-9, StrictMath.log(answer.at("/point/y").asDouble()), 1e-3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            upper = 5         | uper = 5                                       | line 7: unknown key 'uper' under x; did you mean 'upper'?
            start = 2.0       | start = 9                                      | line 5: the start of x is 9, outside its bounds
            start = 2.0       | start = "2"                                    | line 5: start must be a number
            start = 2.0       | start = 2,5                                    | write a number with a point
            budget = 60       | budget = 0.5                                   | line 14: budget must be a whole number
            "newuoa"          | "newoua"                                       | line 13: there is no method 'newoua'; did you mean 'newuoa'?
            [run]             | [constraints.c]~expression="x+z"~upper=1~[run] | line 13: the formula names 'z'
            [run]             | [constraints.c]~expression="x<1"~upper=1~[run] | line 13: a formula has no comparison
            [run]             | [constraints.c]~[run]                          | line 12: the constraint c needs lower, upper
            [run]             | [constraints.c]~upper=1~[run]                  | line 15: newuoa takes bounds but no other constraints
            [objective]       | [objective]~file = "../out"                    | line 2: '../out' must lie within
            ["awk",           | ["awk -f model",                               | there is no shell
            x={x}             | x={x:.3f}                                      | line 2: {x:.3f} would not be filled in; write {x}
            x={x}             | x={ x }                                        | line 2: { x } would not be filled in
            x={x}             | x={X}                                          | line 2: {X} would not be filled in
            x={x}             | x={x:%-f}                                      | line 2: {x:%-f} would not be filled in
            x={x}             | x={x} {x:%lf}                                  | line 2: {x:%lf} would not be filled in
            [objective]       | [objective]~directory = "p.toml"               | is a file; give a directory
            """)
    void badInputGetsItsLineBeforeAnythingRuns(String right, String wrong, String message) throws IOException {
        Path file = problem(BOWL, right, wrong.replace('~', '\n'));
        Invocation.of("check", file).expect(2, message);
        Invocation.of("solve", file).expect(2, message);
        assertEquals(0, calls());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStoppedProcessGoesOnToTheSameAnswer(boolean killed) throws Exception {
        // The ninth call waits for as long as the file "hold" exists.
        Path file = problem(
                "close(\"calls\"); system(\"while [ -f hold -a $(wc -l < calls) -ge 9 ]; do sleep 0.1; done\"); "
                        + BOWL,
                "budget = 60",
                "budget = 14",
                "newuoa",
                "cma-es");
        JsonNode unbroken = Invocation.of("solve", file, "--json").expect(0).json();
        Files.delete(directory.resolve("p.journal"));
        Files.delete(directory.resolve("calls"));
        Files.writeString(directory.resolve("hold"), "");
        Process process = new ProcessBuilder(Invocation.inNewJvm("solve", file.toString()))
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("log").toFile())
                .start();
        try {
            while (calls() < 9 && process.isAlive()) {
                Thread.sleep(20);
            }
            Invocation.of("solve", file).expect(2, "in use by another run");
            Invocation.of("report", file).expect(0, "8 evaluations");
            if (killed) {
                process.destroyForcibly().waitFor();
            } else {
                process.destroy();
                process.waitFor();
                assertTrue(Files.readString(directory.resolve("log")).contains("interrupted\n8 evaluations"));
            }
        } finally {
            process.destroyForcibly();
            Files.delete(directory.resolve("hold"));
        }
        assertEquals(unbroken, Invocation.of("solve", file, "--json").expect(0).json());
        assertEquals(14 + 1 + CHECK, calls());
    }

    @Test
    void aFullDiskStopsTheRunCleanly() throws Exception {
        Path file = problem(BOWL, "\"newuoa\"", "\"cma-es\"");
        // A limit on file sizes, of 2 or 4 KB depending on the shell, stands in for a full disk.
        List<String> limited = new ArrayList<>(List.of("sh", "-c", "ulimit -f 4; exec \"$@\"", "sh"));
        limited.addAll(Invocation.inNewJvm("solve", file.toString()));
        Invocation.of(new ProcessBuilder(limited)).expect(1, "cannot be written", "The best so far");
        Invocation.of("solve", file).expect(0, "60 evaluations (0 failed");
        assertEquals(60 + 1 + CHECK, calls());
    }

    @Test
    void anOutsideSolverMaySolveTheSubproblems() throws IOException {
        String run = "method = \"newuoa\"";
        assertPoint(
                1,
                -2,
                Invocation.of("solve", problem(BOWL, run, "subproblem_solver = 'hipparchus'"), "--json")
                        .expect(0)
                        .json());
        Invocation.of("check", problem(BOWL, run, "subproblem_solver = 'ipopt'"))
                .expect(2, "line 13", "hipparchus");
        Invocation.of("check", problem(BOWL, run, run + "\nsubproblem_solver = 'hipparchus'"))
                .expect(2, "is for the method fibo");
    }
}
