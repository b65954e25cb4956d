package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.AwkModel;
import dev.chorda.cli.Invocation;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results that were made elsewhere: {@code --import}, and {@code ask} with {@code tell}. */
@Timeout(300)
class OutsideResultsTest {
    private static final String TABLES = """
            [constraints.span]
            upper = 3
            [variables]
            x = { start = 0.5, lower = 0, upper = 10 }
            "H\u00F6he" = { start = 1, lower = 0, upper = 10 }
            [run]
            batch_size = 3
            budget = 40
            """;

    @TempDir
    Path directory;

    private AwkModel model() throws IOException {
        return new AwkModel(
                directory,
                "print \"{'objective': \" (x - 2) * (x - 2) + (y - 2) * (y - 2) \", 'span': \" x + y \"}\"",
                TABLES);
    }

    private Path write(String text) throws IOException {
        return Files.writeString(directory.resolve("told.csv"), text);
    }

    @Test
    void aSpreadsheetsTableIsImportedOnceAndCanHoldTheAnswer() throws IOException {
        AwkModel model = model();
        model.edit("budget = 40", "budget = 1");
        Path table = Files.writeString(
                directory.resolve("runs.csv"), """
                Runs of May;;;;
                Note;X [mm];H\u00F6he (mm);Objective;Span
                first;1,5;1,5;0,5;3
                ;4;4;8;8
                ;9;9;#NUM!;
                planned;2;1;;
                """.replace("\n", "\r\n"), Charset.forName("windows-1252"));
        JsonNode answer = model.run("solve", "--import", table, "--json")
                .expect(0, "imported 3 of 3 rows; 1 are failures; 1 more have no results")
                .json();
        assertEquals(0.5, answer.get("value").asDouble());
        model.run("solve", "--import", table).expect(0, "imported 0 of 3");
        model.run("report").expect(0);
        assertTrue(model.read("p-evaluations.csv").contains("#NUM!"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "expression = '2 * span'"})
    void aLimitAndAnObjectiveOfOneNameLeaveTheTableImportable(String formula) throws IOException {
        AwkModel model = model();
        model.edit("[run]", "[objectives.objective]\n[objectives.span]\n" + formula + "\n[run]");
        model.edit("upper = 3", "upper = 30");
        model.run("sample", "--count", 5).expect(0);
        model.run("report").expect(0, "5 evaluations");
        Path table = write(model.read("p-evaluations.csv"));
        Files.delete(directory.resolve("p.journal"));
        model.edit("budget = 40", "budget = 1");
        model.run("solve", "--import", table).expect(0, "after 5 in earlier runs");
    }

    @ParameterizedTest
    @CsvSource({
        "d,D,stress",
        "id,run,failure",
        "ID,violation,Objective",
        "objective,evaluation,id",
        "t,x,T",
        "+5V,-5V,@load"
    })
    void noNameOfTheUsersGetsInTheWayOfATable(String first, String second, String limited) throws IOException {
        Path file = Files.writeString(
                directory.resolve("q.toml"),
                "variables.'%s'.start = 1\nvariables.'%s'.start = 2\nconstraints.'%s'.upper = 5\nrun.budget = 1"
                        .formatted(first, second, limited));
        String sheet = Invocation.of("ask", file).expect(0).out();
        Invocation.of("tell", file, write(sheet.replace(",,,", ",3,1.5D+01,"))).expect(0, "recorded 1 result");
        Invocation.of("report", file).expect(0);
        Files.delete(directory.resolve("q.journal"));
        Invocation.of("ask", file, "--import", directory.resolve("q-evaluations.csv"))
                .expect(0, "imported 1 of 1");
        assertTrue(Files.readString(directory.resolve("q.journal")).contains("1 1.0 2.0 -> 3.0 15.0 #"));
    }

    @Test
    void aResultNeedsItsId() throws IOException {
        AwkModel model = model();
        model.run("ask").expect(0);
        model.run("tell", write("id,objective,span\n,1,2\n,3,4")).expect(2, "line 2: the id is missing");
    }

    @Test
    void aVectorsColumnsMayCountFromZeroButHaveNoGap() throws IOException {
        AwkModel model = model();
        model.run("ask", "--import", write("x,H\u00F6he,objective,span[1],span[3]\n1,2,3,4,5"))
                .expect(2, "without a gap");
        model.run("ask", "--import", write("x,H\u00F6he,objective,span[0],span[1]\n1,2,3,4,5"))
                .expect(0);
        assertTrue(model.read("p.journal").contains("-> 4.0 5.0 3.0 #"));
    }

    @Test
    void anArrayOfJsonObjectsIsImported() throws IOException {
        AwkModel model = model();
        model.edit("budget = 40", "budget = 1");
        Path array = write("""
                [
                  {"x": 1.5, "H\u00F6he": 1.5, "objective": 0.5, "span": 3},
                  {"x": 4, "H\u00F6he": 4,
                   "objective": 8, "span": 8}
                ]""");
        JsonNode answer = Invocation.of("solve", model.file, "--import", array, "--json")
                .expect(0)
                .json();
        assertEquals(0.5, answer.get("value").asDouble());
        Invocation.of("solve", model.file, "--import", write("[{\"x\": 1},")).expect(2, "not valid JSON");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,H\u00F6he,objective,span~1/s,m2,-,[mm]~1.5,1.5,0.5,3~4,4,NaN,8",
                "{'x': 1.5, 'H\u00F6he': 1.5, 'objective': 0.5, 'span': 3}~{'x': 4, 'H\u00F6he': 4, 'objective': NaN, 'span': 8}",
                "[{'x': 1.5, 'H\u00F6he': 1.5, 'objective': 0.5, 'span': 3}, {'x': 4, 'H\u00F6he': 4, 'span': -Infinity}]"
            })
    void unitsAreNoRunAndNaNIsAFailedOne(String text) throws IOException {
        AwkModel model = model();
        model.edit("budget = 40", "budget = 1");
        JsonNode answer = model.run(
                        "solve", "--import", write(text.replace('~', '\n').replace('\'', '"')), "--json")
                .expect(0, "imported 2 of 2 rows; 1 are failures")
                .json();
        assertEquals(0.5, answer.get("value").asDouble());
    }

    @Test
    void theReportsTableComesBackWhole() throws IOException {
        AwkModel model = model();
        JsonNode answer = model.solve();
        model.run("report").expect(0);
        Files.delete(directory.resolve("p.journal"));
        model.edit("budget = 40", "budget = 1");
        assertEquals(
                answer.get("value").asDouble(),
                model.run("solve", "--import", directory.resolve("p-evaluations.csv"), "--json")
                        .expect(0)
                        .json()
                        .get("value")
                        .asDouble(),
                1e-5);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            x,h\u00F6he,objective~1,1,2                  | no single column for the output span
            x,objective,span~1,1,2                       | no header row with the columns x, H\u00F6he
            x,h\u00F6he,objective,span~1,1,2,2~1,2,1,    | line 3: span has no number
            x,h\u00F6he,objective,span~1,1,2,2~Total,,2,2| line 3: 'Total' seems to sum up
            run,x,h\u00F6he,objective,span~a,1,1,2,2~Mean,1,1,2,2 | line 3: 'Mean' seems to sum up
            x,h\u00F6he,objective,span~1,,2,2            | line 2: H\u00F6he has no number
            """)
    void aFaultyTableGetsItsLineAndAddsNothing(String table, String message) throws IOException {
        AwkModel model = model();
        model.run("solve", "--import", write(table.replace('~', '\n'))).expect(2, message);
        assertFalse(Files.exists(directory.resolve("p.journal")));
        assertEquals(0, model.calls());
    }

    private static String result(JsonNode wanted) {
        double x = wanted.at("/point/x").asDouble();
        double y = wanted.at("/point/H\u00F6he").asDouble();
        return "{\"id\": " + wanted.get("id") + ", \"objective\": " + ((x - 2) * (x - 2) + (y - 2) * (y - 2))
                + ", \"span\": " + (x + y) + "}\n";
    }

    @Test
    void askingAndTellingInAnyOrderGivesTheBitsOfSolve() throws IOException {
        AwkModel model = model();
        JsonNode solved = model.solve();
        Files.delete(directory.resolve("p.journal"));
        Files.writeString(model.file, TABLES);
        Invocation ask = model.run("ask", "--json");
        for (; ask.status() == 0; ask = model.run("ask", "--json")) {
            JsonNode points = ask.json().get("points");
            model.run("tell", write(result(points.get(points.size() - 1)))).expect(0, "recorded 1 result");
        }
        assertEquals(solved, ask.expect(3).json().get("answer"));
        assertEquals(solved, model.solve());
    }

    @Test
    void aSheetMayBeToldAgainButNotRewritten() throws IOException {
        AwkModel model = model();
        model.edit("batch_size = 3", "batch_size = 1");
        String sheet = model.run("ask")
                .expect(0, "id,x,H\u00F6he,span,objective,failure\np1-")
                .out();
        assertEquals(sheet, model.run("ask").out());
        sheet = sheet.substring(0, sheet.indexOf("p2-")); // The second row repeats the start.
        model.run("tell", write(sheet)).expect(2, "no row has results yet");
        model.run("tell", write(sheet.replace("0.5,1.0,,,", "0.7,1.0,1.5,3.25,")))
                .expect(2, "x is 0.7", "--import");
        model.run("tell", write(sheet.replace(",,,", ",1.5,3.25,").replace("p1-", "p9-")))
                .expect(2, "no point with the id");
        sheet = sheet.replace(",,,", ",1.5,3.25,");
        model.run("tell", write(sheet)).expect(0, "recorded 1 result;");
        model.run("tell", write(sheet.replace("3.25", "3.5"))).expect(2, "told before with other results");
        String next = model.run("ask").out().lines().toList().get(1);
        model.run("tell", write(sheet + next + "sample cracked\n")).expect(0, "recorded 1 result, and had 1 already");
        model.run("report").expect(0, "2 evaluations");
        assertTrue(model.read("p-evaluations.csv").contains("sample cracked"));
    }

    /** A simulator that gives vectors makes the journal begin again, which must not void the ids that are out. */
    @Test
    void jobsMayTellAtOnce() throws Exception {
        Path file = Files.writeString(
                directory.resolve("p.toml"), TABLES.replace("budget = 40", "budget = 4\nmethod = 'sample'"));
        List<Process> jobs = new ArrayList<>();
        for (JsonNode wanted : Invocation.of("ask", file, "--json").json().get("points")) {
            String told = result(wanted).replace("\"span\": ", "\"span\": [0, ").replace("}", "]}");
            jobs.add(new ProcessBuilder(Invocation.inNewJvm("tell", file.toString()))
                    .redirectInput(Files.writeString(directory.resolve("job" + jobs.size()), told)
                            .toFile())
                    .redirectErrorStream(true)
                    .start());
        }
        for (Process job : jobs) {
            String output = new String(job.getInputStream().readAllBytes(), Charset.forName("UTF-8"));
            assertEquals(0, job.waitFor(), output);
        }
        Invocation.of("ask", file).expect(3, "4 evaluations");
    }
}
