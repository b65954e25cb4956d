package dev.chorda.cli.problemfile;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.cli.Invocation;
import dev.chorda.cli.ShellModel;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Measured data, tables that a program writes, named formulas and arrays. */
@Timeout(180)
class CalibrationTest {
    /** The line a + bt up to t = 10, in a number of steps that depends on a. */
    private static final String LINE = """
            awk -v a=$1 -v b=$2 'BEGIN { n = 5 + int(10 * a) % 7; print "time [s],h [m]"
                for (k = 0; k <= n; k++) printf "%.17g,%.17g\\n", 10 * k / n, a + b * 10 * k / n }' > out.csv
            """;

    private static final String FIT = """
            residuals = "(interp(gauge.time, t, level) - gauge.level) / gauge.sigma"
            [variables]
            a = { start = 1, lower = 0, upper = 9 }
            b = { start = 1, lower = 0, upper = 9 }
            [data.gauge]
            file = "observed.csv"
            [outputs]
            t = { file = "out.csv", column = "time" }
            level = { file = "out.csv", column = "h" }
            """;

    @TempDir
    Path directory;

    private ShellModel calibration(String observed) throws IOException {
        ShellModel model = new ShellModel(directory, LINE, FIT, "{a}", "{b}");
        model.write("observed.csv", observed);
        return model;
    }

    @Test
    void aSeriesOfAnyLengthIsFittedAndAChangedTableCostsNoEvaluation() throws IOException {
        ShellModel model =
                calibration("Logger 7\n\nTime;Level [m];sigma;remark\n1;2,5;0,1;\n2;;0,1;dry\n4;4;0,1;\n9;6,5;0,2;x\n");
        model.run("check")
                .expect(0, "1 of the 4 readings of gauge.level is missing", "3 residuals", "level has 9 entries");
        JsonNode answer = model.solve();
        assertEquals(2, answer.at("/point/a").asDouble(), 1e-6);
        assertEquals(0.5, answer.at("/point/b").asDouble(), 1e-6);
        assertEquals(0, answer.get("failures").asInt());
        assertEquals(1, answer.at("/missing_readings/gauge.level").asInt());
        model.newCalls();
        assertEquals(answer, model.solve());
        assertEquals(1, model.newCalls());

        int made = model.evaluations().size();
        model.write("observed.csv", "time,level,sigma\n0,3,1\n3,4.5,1\n5,5.5,1\n6,6,1\n10,8,1\n");
        List<Table.Row> rows = model.evaluations();
        assertEquals(made, rows.size());
        assertEquals(4 + 0.25 + 0.25 + 1 + 9, rows.get(0).number("objective").orElseThrow(), 1e-9);
        assertEquals(0, model.newCalls());
        Invocation again = model.run("solve", "--json").expect(0, "earlier evaluations as data");
        assertFalse(again.err().contains("aside"), again.err());
        assertEquals(3, again.json().at("/point/a").asDouble(), 1e-6);
    }

    @Test
    void aSimulationThatStopsShortOfTheMeasurementsFails() throws IOException {
        calibration("time,level,sigma\n1,2,1\n11,3,1\n").run("check").expect(1, "at 11.0", "from 0.0 to 10.0");
    }

    @Test
    void aLimitHoldsForEveryEntryOfASeries() throws IOException {
        ShellModel model = new ShellModel(directory, LINE, """
                expression = "a + 20 * b"
                maximize = true
                [variables]
                a = { start = 2, lower = 0, upper = 9 }
                b = { start = 0.1, lower = 0, upper = 9 }
                [constraints]
                level = { file = "out.csv", column = 'H', lower = 1, upper = 6 }
                """, "{a}", "{b}");
        assertEquals(11, model.solve().get("value").asDouble(), 1e-4);
    }

    @Test
    void jsonIsReadAlongAPathAndItsArraysMayVary() throws IOException {
        ShellModel model = new ShellModel(directory, """
                [ $1 = 1.0 ] && middle='{"t": 1, "y": 1},'
                echo "{\\"run\\": {\\"cost\\": 7, \\"steps\\": [{\\"t\\": 0, \\"y\\": 0}, $middle {\\"t\\": 2, \\"y\\": $(calc "2 * $1")}]}}" > out.json
                """, """
                residuals = "interp([0.5, 1.5], t, y) - [1.5, 4.5] + cost - 7"
                [variables]
                k.start = 1
                [outputs]
                cost = { file = "out.json", key = "run.cost" }
                t = { file = "out.json", key = "run.steps.t" }
                y = { file = "out.json", key = "run.steps.y" }
                """, "{k}");
        assertEquals(3, model.solve().at("/point/k").asDouble(), 1e-6);
    }

    @Test
    void arraysTakeTheirBoundsFromDataAndFormulasFillTemplates() throws IOException {
        ShellModel model = new ShellModel(directory, """
                read first total < deck; cat > "$(dirname $0)/input"
                echo "{\\"loss\\": [$(calc "1 / $first"), $(calc "1 / ($total - $first)")]}"
                """, """
                templates = ["deck"]
                expression = "cost"
                [variables]
                d = { count = 3, start = 6, lower = "pipes.least", upper = [9, 9, 8] }
                [data.pipes]
                file = "pipes.csv"
                [formulas]
                cost = "sum(pipes.price * d)"
                boom = "sum(d[1:2])"
                [constraints]
                loss = { upper = [0.5, 0.25] }
                gap = { expression = "loss[1] - loss[2]", upper = 9 }
                """);
        model.write("deck", "{d[1]} {boom}\n");
        model.write("pipes.csv", "name,least,price\nA,1,2\nB,1,3\nC,1.5,1\n");
        JsonNode answer = model.solve();
        for (int k = 0; k < 3; k++) {
            assertEquals(new double[] {2, 4, 1.5}[k], answer.at("/point/d/" + k).asDouble(), 1e-4, answer::toString);
        }
        assertEquals(0.25, answer.at("/constraints/loss/1").asDouble(), 1e-5);
        assertEquals(-48, answer.get("multipliers").get("loss[2]").asDouble(), 0.5);
        assertTrue(Files.readString(directory.resolve("input")).startsWith("{\"d\":["));
        int made = model.evaluations().size();
        Files.delete(directory.resolve("p.journal"));
        model.run("ask", "--import", directory.resolve("p-evaluations.csv")).expect(0, " of " + made + " rows");
    }

    @Test
    void aLimitMayHaveItsOwnTolerance() throws IOException {
        String tables = "[variables]\nx.start = 1\n[run]\nbudget = 1\n[constraints]\ng = { upper = 1 }";
        String script = "echo '{\"objective\": 1, \"g\": 1.005}'";
        new ShellModel(directory, script, tables).run("solve").expect(1, "violated by");
        new ShellModel(directory, script, tables.replace("1 }", "1, tolerance = 0.01 }"))
                .run("solve")
                .expect(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            [formulas]~p = 'q'~q = '1 + p'                        | line 7: in 'p', it depends on itself: p -> q -> p
            [formulas]~p = '1'~q = 'd[4]'                         | line 8: in 'q', the formula asks for entry 4 of a vector of 3
            [formulas]~p = 'dd'                                   | line 7: in 'p', the formula names 'dd', which is no variable
            [formulas]~d = '1'                                    | line 7: d is a variable or an output already
            [constraints.c]~expression = 'd'~upper = [1, 2]       | line 7: the limit 'c' is for 2 entries, but its formula has 3
            [constraints.c]~expression = 'd + [1, 2]'~upper = 1   | line 7: the formula joins vectors of 2 and 3
            [variables.e]~start = [1, 2]~lower = [0]              | line 8: lower has 1 entries, but e has 2
            [variables.e]~start = [1, 2]~upper = [3, 1]           | line 7: the start of e[2] is 2, outside
            [data.g]~file = 'model.sh'~[formulas]~p = 'g.time'    | has no header row with the column time
            """)
    void aFaultGetsItsLineBeforeAnythingRuns(String tables, String message) throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "echo 1",
                "pattern = '^'\n[variables]\nd = { count = 3, start = 1 }\n" + tables.replace('~', '\n'));
        model.run("solve").expect(2, message);
        assertEquals(0, model.newCalls());
    }

    @Test
    void aLengthThatOnlyTheProgramKnowsIsRefusedWithItsLineAfterOneEvaluation() throws IOException {
        ShellModel model = new ShellModel(
                directory, "echo '{\"s\": [1, 2]}'", "expression = 's[3]'\n[outputs.s]\n[variables]\nx.start = 1\n");
        model.run("solve").expect(2, "line 3: the formula asks for entry 3 of a vector of 2");
        assertEquals(1, model.newCalls());
    }

    @Test
    void theReportHasTheSimulationAtTheTimesOfTheReadings() throws IOException {
        ShellModel model = calibration("time,level,sigma\n1,2.5,1\n2,,1\n4,4,1\n9,6.5,1\n");
        model.solve();
        model.run("report").expect(0);
        String html = Files.readString(directory.resolve("p-report.html"));
        JsonNode overlay = new ObjectMapper()
                .readTree(html.substring(html.indexOf("id=\"data\">") + "id=\"data\">".length()))
                .at("/overlays/0");
        assertEquals(
                "gauge.level against gauge.time [1.0,4.0,9.0]",
                overlay.get("measurement").asText() + " against "
                        + overlay.get("abscissa").asText() + " " + overlay.get("at"));
        assertEquals(6.5, overlay.at("/simulated/2").asDouble(), 1e-6);
    }

    /** Far from t = 0, a line's height there and its slope make up for each other. A prior settles both. */
    @Test
    void aFitNamesWhatItsDataDoNotDetermine() throws IOException {
        ShellModel model = calibration("time,level,sigma\n9.7,7.4,1\n9.8,6.3,1\n9.9,7.5,1\n10,6.85,1\n");
        Files.writeString(model.file, Files.readString(model.file).replace(", lower = 0, upper = 9", ""));
        JsonNode answer = model.solve();
        assertEquals("[\"a\",\"b\"] [[\"a\",\"b\"]]", answer.get("undetermined") + " " + answer.get("trade_offs"));
        model.run("solve").expect(0, "the data do not determine a, b", "a with b");
        Files.writeString(
                model.file,
                Files.readString(model.file)
                        .replace("\"(interp", "\"[(a - 2) / 0.1, (interp")
                        .replace("sigma\"", "sigma]\""));
        answer = model.solve();
        assertEquals(0.5, answer.at("/point/b").asDouble(), 0.02);
        assertEquals("[] []", answer.get("undetermined") + " " + answer.get("trade_offs"));
    }
}
