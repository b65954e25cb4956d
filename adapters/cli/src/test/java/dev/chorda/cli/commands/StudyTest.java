package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.cli.AwkModel;
import dev.chorda.cli.Invocation;
import dev.chorda.cli.reading.Numbers;
import dev.chorda.cli.report.FitErrors;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A study that changes as it goes, and what it reports. */
@Timeout(300)
class StudyTest {
    /** The nearest point of a ball to (3, 2, 1), in five digits. The best value is 1 + (√14 - 3)² = 1.5501. */
    private static final String BALL =
            "printf \"{'objective': %.5g, 'radius2': %.5g, 'height': %.5g}\\n\", (x-3)^2 + (y-2)^2 + (z-1)^2 + 1, x*x + y*y + z*z, z";

    private static final String BALL_TABLES = """
            [constraints.radius2]
            upper = 9
            [variables]
            x = { start = 1, lower = -5, upper = 5 }
            y = { start = 1, lower = -5, upper = 5.0 }
            z = { start = 1, lower = -5, upper = 5.00 }
            """;

    @TempDir
    Path directory;

    private List<Table.Row> evaluations(AwkModel model) throws IOException {
        model.run("report").expect(0);
        return Table.read(directory.resolve("p-evaluations.csv"), "evaluation").rows();
    }

    private static JsonNode page(AwkModel model) throws IOException {
        String html = model.read("p-report.html");
        return new ObjectMapper().readTree(html.substring(html.indexOf("id=\"data\">") + "id=\"data\">".length()));
    }

    @Test
    void theTextTheJsonAndTheReportShowTheBestFeasibleDesignSeen() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "printf \"{'objective': %.4g, 'disc': %.4g}\\n\", 100 * (y - x*x)^2 + (1 - x)^2 + 10, x*x + y*y",
                """
                [constraints]
                disc.upper = 1.5
                [variables]
                x = { start = -1.2, lower = -2, upper = 2 }
                y = { start = 1, lower = -2, upper = 2 }
                [run]
                budget = 250
                """);
        JsonNode answer = model.solve();
        double best = Double.POSITIVE_INFINITY;
        for (Table.Row row : evaluations(model)) {
            best = row.number("disc").orElseThrow() <= 1.5
                    ? Math.min(best, row.number("objective").orElseThrow())
                    : best;
        }
        assertEquals(best, answer.get("value").asDouble());
        assertEquals(answer.at("/point/x"), page(model).at("/best/0"));
        model.run("solve").expect(0, "\nobjective            " + Numbers.brief(best) + " ");
    }

    @Test
    void aRoundedDesignIsSolvedAndExplainedAndSmallChangesAreCheap() throws IOException {
        AwkModel model = new AwkModel(directory, BALL, BALL_TABLES);
        JsonNode answer = model.solve();
        assertEquals(1.5501, answer.get("value").asDouble(), 1.5e-3);
        assertTrue(model.calls() <= 60, answer::toString);
        assertTrue(evaluations(model).stream()
                .limit(24)
                .anyMatch(row -> Double.parseDouble(row.text("objective")) < 1.5517
                        && Double.parseDouble(row.text("radius2")) <= 9.009));
        assertEquals(6, answer.at("/start/value").asDouble());
        assertEquals("[\"radius2\"]", answer.get("active").toString());
        // The best value is 1 + (√14 - √c)² for the limit c.
        assertEquals(1 - Math.sqrt(14) / 3, answer.at("/multipliers/radius2").asDouble(), 0.01);
        assertEquals(
                2 * answer.at("/point/x").asDouble(),
                answer.at("/sensitivities/radius2/x").asDouble(),
                0.1);

        int before = model.calls();
        model.edit("upper = 5.00", "upper = 6");
        model.run("solve", "--warm-start").expect(0, "'z' was");
        assertTrue(model.calls() - before <= 1 + 3 * 4, "a bound that does not bind took " + (model.calls() - before));
        before = model.calls();
        model.edit("upper = 9", "upper = 9.27");
        assertEquals(1.4858, model.solve().get("value").asDouble(), 1.5e-3);
        assertTrue(model.calls() - before <= 6 * 4, "a limit moved by 3% took " + (model.calls() - before));
    }

    @Test
    void aRaisedLimitInHertzDoesNotOutweighAStressRatio() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "printf \"{'objective': %.6g, 'freq': %.6g, 'ratio': %.6g}\\n\", x * y, 175 * y, 16 / (x * y * y) + 0.02 * y",
                """
                [constraints]
                freq = { lower = 700, upper = 700.5 }
                ratio.upper = 1
                [variables]
                x = { start = 0.5, lower = 0.1, upper = 5 }
                y = { start = 4.2, lower = 1, upper = 4.5 }
                """);
        double width = model.solve().at("/point/x").asDouble();
        int before = model.calls();
        model.edit("lower = 700, upper = 700.5", "lower = 720, upper = 720.5");
        model.run("solve").expect(0, "'freq' was from 700");
        assertEquals(width, Double.parseDouble(evaluations(model).get(before).text("x")), 0.25 * width);
    }

    @Test
    void aRaisedTimeoutGivesTheSlowPointsAnotherTry() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "if (x >= 0) system(\"test -f quick || sleep 5\"); print (x - 2)^2 + y^2",
                "timeout = 0.2\n[variables]\nx.start = -0.05\ny.start = 1\n[run]\nbudget = 25\n");
        assertTrue(model.solve().get("value").asDouble() >= 4);
        Files.writeString(directory.resolve("quick"), "");
        model.edit("timeout = 0.2", "timeout = 10");
        model.edit("budget = 25", "budget = 60");
        assertEquals(0, model.solve().get("value").asDouble(), 1e-6);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            my model.sh | command = ['sh', 'my model.sh']
            sub/run.sh  | command = ['sh', 'run.sh']~directory = 'sub'
            sub/run.sh  | command = ['sh', '-c', '. sub/run.sh']~files = ['sub']
            run.sh      | command = ['sh', '-c', 'sh run.sh > log; cat log']
            """)
    void anEditedFileIsNamedUntilTheOldValuesAreSetAside(String name, String objective) throws IOException {
        Files.createDirectory(directory.resolve("sub"));
        Path script = Files.writeString(directory.resolve(name), "echo 5");
        Path file = Files.writeString(
                directory.resolve("p.toml"),
                "variables.x.start = 1\nrun.budget = 3\n[objective]\n" + objective.replace('~', '\n'));
        Invocation.of("solve", file).expect(0);
        assertEquals(
                "[]",
                Invocation.of("solve", file, "--json").json().get("warnings").toString());
        Files.writeString(script, "echo 5 # a comment");
        Invocation.of("solve", file).expect(0, "warning: " + name + " has changed");
        assertEquals(
                1, Invocation.of("solve", file, "--json").json().get("warnings").size());
        Files.writeString(script, "echo 7");
        assertEquals(
                7,
                Invocation.of("solve", file, "--json", "--warm-start")
                        .json()
                        .get("value")
                        .asDouble());
        assertEquals(
                "[]",
                Invocation.of("solve", file, "--json").json().get("warnings").toString());
    }

    @Test
    void anotherDirectoryIsAnotherSimulator() throws IOException {
        Files.createDirectory(directory.resolve("sub"));
        Path file = directory.resolve("p.toml");
        String text = "variables.x.start = 1\nrun.budget = 3\n[objective]\ncommand = ['echo', '1']\n";
        Invocation.of("solve", Files.writeString(file, text)).expect(0);
        Invocation.of("solve", Files.writeString(file, text + "directory = 'sub'"))
                .expect(2, "directory sub", "--warm-start");
    }

    @Test
    void aVectorHasOneLimitAndCategoriesGoByName() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "d = y == \"oak\" ? 7 : y == \"ash\" ? 5 : 9; print \"{'objective': \" d * x \", 'stress': [\" 1 / x \", \" (0 - d * d / 20 / x) \", 0]}\"",
                """
                [constraints.stress]
                lower = -1
                upper = 1
                [variables]
                x = { lower = 0.5, upper = 9 }
                wood = { start = "oak", values = ["elm", "oak", "ash"] }
                """);
        JsonNode answer = model.solve();
        assertEquals("ash", answer.at("/point/wood").asText());
        assertEquals(1.25, answer.at("/point/x").asDouble(), 1e-4);
        assertEquals(0.8, answer.at("/constraints/stress/0").asDouble(), 1e-3);
        assertEquals(6.25, answer.at("/multipliers/stress").asDouble(), 0.1);
        assertEquals(answer.get("evaluations").asInt(), model.calls());
        assertEquals("0.0", evaluations(model).get(0).text("stress[3]"));
        model.edit("\"elm\", \"oak\"", "\"oak\", \"elm\"");
        model.run("solve").expect(2, "wood", "--warm-start");
    }

    @Test
    void cataloguesAreTriedEarlyAndFillTheWorkers() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "system(\"cd " + directory
                        + "; echo 1 >> load; sleep 0.15; echo -1 >> load\"); for (i = 1; i <= 10; i++) s += (v[i] - i % 4 - 1.2)^2; printf \"%.7g\\n\", s",
                "[run]\nworkers = 8\nbatch_size = 8\nbudget = 49\n[variables]\n"
                        + IntStream.range(0, 10)
                                .mapToObj(j -> "p" + j + " = { start = 6, values = [1, 2, 3, 4, 6, 8, 12] }\n")
                                .collect(Collectors.joining()));
        assertFalse(model.run("solve").expect(0).err().contains("note: workers"));
        int running = 0;
        int full = 0;
        for (String change : model.read("load").lines().toList()) {
            running += Integer.parseInt(change);
            full += running >= 6 && change.equals("1") ? 1 : 0;
        }
        assertTrue(full >= 6, "the workers were nearly all busy only " + full + " times");
        model.edit("batch_size = 8", "batch_size = 1");
        model.run("check").expect(0, "note: workers = 8", "remove batch_size");
    }

    @Test
    void aFinishedStudyBecomesATradeOffAndPaysForNoPointAgain() throws IOException {
        AwkModel model = new AwkModel(directory, BALL, BALL_TABLES + "[run]\nbudget = 60\n");
        model.solve();
        int before = model.calls();
        model.edit("[run]", "[objectives.objective]\n[objectives.height]\nmaximize = true\n[run]");
        JsonNode front =
                model.run("solve", "--json", "--trust").expect(0).json().get("front");
        List<String> calls = model.read("calls").lines().toList();
        assertTrue(calls.subList(before, calls.size()).stream()
                .noneMatch(new HashSet<>(calls.subList(0, before))::contains));
        assertEquals(calls.size(), evaluations(model).size());
        assertTrue(front.size() >= 10, front::toString);
        assertEquals(1.55, front.at("/0/objectives/objective").asDouble(), 0.01);
        assertEquals(3, front.get(front.size() - 1).at("/objectives/height").asDouble(), 0.05);
        assertEquals(front.size(), page(model).get("front").size());
        model.run("solve").expect(0, "compromise", front.size() + " designs that no other beats");
        model.edit("[run]", "[objectives.c]\nexpression = 'x'\n[objectives.d]\nexpression = 'y'\n[run]");
        model.run("solve").expect(2, "there are 4 objectives");
    }

    @Test
    void globalListsTheDistinctMinima() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "print (x * x - 4)^2 + x",
                "[variables]\nx = { start = 3, lower = -4, upper = 4 }\n[run]\nmethod = 'global'\nbudget = 800\n");
        JsonNode minima = model.solve().get("minima");
        assertEquals(2, minima.size(), minima::toString);
        assertEquals(-2.03, minima.at("/0/point/x").asDouble(), 0.01);
        assertEquals(1.97, minima.at("/1/point/x").asDouble(), 0.01);
        model.run("solve").expect(0, "2 distinct minima");
    }

    /** For the line a + bt through (0, 1), (1, 3), (2, 2), (3, 6): s² = 2.1, and (JᵀJ)⁻¹ = [0.7 -0.3; -0.3 0.2]. */
    @ParameterizedTest
    @ValueSource(strings = {"auto", "fd-lm", "newuoa"})
    void aFitHasTheTextbooksStandardErrors(String method) throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "print \"{'residuals': [\" x - 1 \", \" x + y - 3 \", \" x + 2 * y - 2 \", \" x + 3 * y - 6 \"]}\"",
                "[variables]\na.start = 1\nb.start = 1\nidle = { start = 1, fixed = true }\n[run]\nmethod = '" + method
                        + "'\n");
        JsonNode answer = model.solve();
        assertEquals(Math.sqrt(2.1 * 0.7), answer.at("/standard_errors/a").asDouble(), 1e-3);
        assertEquals(Math.sqrt(2.1 * 0.2), answer.at("/standard_errors/b").asDouble(), 1e-3);
        assertEquals(-0.3 / Math.sqrt(0.14), answer.at("/correlations/a/b").asDouble(), 1e-3);
        evaluations(model);
        assertEquals(4, page(model).get("residuals").size());
    }

    @Test
    void theBestOfASampleHasNoStandardErrors() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "print \"{'residuals': [\" x - 1 \", \" x + y - 3 \", \" x + 2 * y - 2 \"]}\"",
                "[variables]\na = { lower = 0, upper = 3 }\nb = { lower = 0, upper = 3 }\n");
        assertFalse(model.run("sample", "--count", 12).expect(0).out().contains("standard errors"));
        assertTrue(model.run("solve").expect(0).out().contains("standard errors"));
    }

    @Test
    void aFitThatEndsAgainstFailuresHasNoStandardErrors() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "if (x > 1) exit 1; print \"{'residuals': [\" x - 5 \", \" x - 5.1 \", \" x - 4.9 \"]}\"",
                "[variables]\na.start = 0.5\n[run]\nbudget = 40\n");
        assertFalse(model.run("solve").expect(0).out().contains("standard errors"));
    }

    @Test
    void parametersThatTheDataCannotTellApartHaveNoErrors() {
        FitErrors errors =
                FitErrors.of(new int[] {0, 1, 2}, new double[][] {{1, 1, 1, 1}, {2, 2, 2, 2}, {-3, -1, 1, 3}}, 20);
        assertTrue(Double.isNaN(errors.standardErrors()[0]) && Double.isNaN(errors.standardErrors()[1]));
        assertEquals(1, errors.standardErrors()[2], 1e-12);
    }

    @Test
    void withNothingFeasibleThereIsANearestMissAndNoBest() throws IOException {
        AwkModel model =
                new AwkModel(directory, BALL, BALL_TABLES + "[constraints.height]\nlower = 4\n[run]\nbudget = 40\n");
        Invocation run = model.run("solve").expect(1, "nearest miss", "violated by");
        assertFalse(run.out().contains("best"), run.out());
        assertFalse(model.run("solve", "--json").json().get("feasible").asBoolean());
    }

    @Test
    void aTinyLimitIsNotSwallowedByTheTolerance() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                BALL,
                BALL_TABLES
                        + "[outputs.height]\n[constraints.delay]\nexpression = '1e-9 * height'\nlower = 4e-9\n[run]\nbudget = 40\n");
        model.run("solve").expect(1, "nearest miss", "violated by");
    }

    @Test
    void aSampleKeepsToTheCheapConstraintsAndALaterRunBeginsFromIt() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                BALL,
                BALL_TABLES.replace("start = 1, ", "")
                        + "[constraints.wedge]\nexpression = 'x - y'\nlower = 0\n[run]\nworkers = 3\n");
        model.run("sample", "--count", 20).expect(0, "sampled 20 designs");
        model.run("sample", "--count", 30, "--trust").expect(0, "20 from the journal");
        List<Table.Row> rows = evaluations(model);
        assertEquals(30, model.calls());
        assertTrue(rows.stream()
                .allMatch(row -> Double.parseDouble(row.text("wedge")) >= 0
                        && !row.text("height").isEmpty()));
        JsonNode answer = model.solve();
        assertEquals(1.5501, answer.get("value").asDouble(), 1.5e-3);
        assertEquals(15, answer.at("/start/value").asDouble());
        assertEquals(
                1,
                model.read("calls")
                        .lines()
                        .filter("{\"x\":0.0,\"y\":0.0,\"z\":0.0}"::equals)
                        .count());
    }

    @Test
    void theStartIsPartOfASampleAndSoStandsBesideTheBest() throws IOException {
        AwkModel model = new AwkModel(directory, BALL, BALL_TABLES + """
                [variables.idle]
                lower = 0.3
                upper = 7000
                log = true
                [variables.metal]
                values = ['steel', 'brass']
                """);
        model.run("sample", "--count", 8).expect(0, "sampled 8 designs");
        JsonNode answer = model.run("solve", "--json")
                .expect(0, "the journal has a sample")
                .json();
        assertEquals(6, answer.at("/start/value").asDouble());
    }

    @Test
    void aRoundPriceAboveItsLimitIsNoRounding() throws IOException {
        AwkModel model = new AwkModel(
                directory, "print \"{'objective': \" (x - 2) ^ 2 + 1 / y \", 'price': \" 10 * y \"}\"", """
                [variables]
                x = { start = 1, lower = 0, upper = 5 }
                plate = { start = 2, values = [2, 3, 4, 8] }
                [constraints.price]
                upper = 35
                """);
        JsonNode answer = model.solve();
        assertEquals(3, answer.at("/point/plate").asInt());
        model.edit("upper = 35", "upper = 25");
        answer = model.solve();
        assertEquals(2, answer.at("/point/plate").asInt());
        assertTrue(answer.at("/multipliers/plate").isNull(), answer::toString);
        model.edit("upper = 25", "upper = 15");
        model.run("solve").expect(1, "violated by 5");
    }

    /** The highest x - 2y with both within [1, 3] gains 1 from the upper end, and loses 2 by the lower. */
    @Test
    void aLimitThatBindsAtBothEndsHasAPriceForEach() throws IOException {
        AwkModel model =
                new AwkModel(directory, "print \"{'objective': \" x - 2 * y \", 'band': [\" x \", \" y \"]}\"", """
                maximize = true
                [constraints]
                band = { lower = 1, upper = 3 }
                [variables]
                x.start = 2
                y.start = 2
                """);
        JsonNode prices = model.solve().get("multipliers");
        assertTrue(prices.get("band").isNull(), prices::toString);
        assertEquals(-2, prices.get("band (lower)").asDouble(), 1e-3);
        assertEquals(1, prices.get("band (upper)").asDouble(), 1e-3);
        model.run("solve")
                .expect(0, "-2 for each unit that its lower end rises; objective +1 for each unit that its upper");
    }

    @Test
    void aLimitThatTheAnswerHasNotReachedIsNotCalledActive() throws IOException {
        for (int budget = 4; budget <= 8; budget++) {
            Files.deleteIfExists(directory.resolve("p.journal"));
            JsonNode answer = new AwkModel(directory, BALL, BALL_TABLES + "[run]\nbudget = " + budget).solve();
            assertTrue(
                    answer.get("active").isEmpty()
                            || answer.at("/constraints/radius2").asDouble() > 8.99,
                    answer::toString);
        }
    }
}
