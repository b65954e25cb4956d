package dev.chorda.cli.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.Invocation;
import dev.chorda.cli.ShellModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the journal and imported tables say must still be true when it is given as an answer. */
@Timeout(120)
class OldValuesTest {
    private static final String BAR = """
            expression = 'x'
            [constraints.stress]
            pattern = 'stress = {number}'
            upper = 800
            [variables]
            x = { start = 9, lower = 1, upper = 20 }
            """;
    private static final String LINE = "[variables]\nx = { start = 5, lower = 0, upper = 10 }\n";

    @TempDir
    Path directory;

    @Test
    void aHelperThatTheCommandDoesNotNameIsCheckedToo() throws IOException {
        ShellModel model = new ShellModel(directory, "echo stress = $(calc \"$(cat load) / $1\") MPa", BAR, "{x}");
        model.write("load", "3000");
        JsonNode first = model.solve();
        assertEquals(3.75, first.get("value").asDouble(), 1e-4);
        model.newCalls();
        assertEquals(first, model.solve());
        assertEquals(1, model.newCalls());
        model.write("load", "6000");
        assertEquals(first, model.solve("--trust"));
        assertEquals(first, model.run("report", "--json").expect(0).json());
        assertEquals(0, model.newCalls());
        var edited = model.run("solve", "--json").expect(0, "now gives stress = ", "aside");
        String stress = edited.err().split("now gives stress = ")[1].split(" ")[0];
        assertEquals(1600, Double.parseDouble(stress), 1e-6);
        assertEquals(7.5, edited.json().get("value").asDouble(), 1e-4);
    }

    @Test
    void anEditedTemplateNeedsNoFlagAndAnEditedCommentCostsOneEvaluation() throws IOException {
        ShellModel model = new ShellModel(
                directory, "echo stress = $(calc \"$(head -n 1 deck)\")", "templates = ['deck']\n" + BAR);
        model.write("deck", "3000 / {x}\n");
        JsonNode first = model.solve();
        model.newCalls();
        model.write("deck", "3000 / {x}\na comment\n");
        assertEquals(first.get("point"), model.solve().get("point"));
        assertEquals(1, model.newCalls());
        model.write("deck", "6000 / {x}\n");
        JsonNode edited = model.solve();
        assertEquals(7.5, edited.get("value").asDouble(), 1e-4);
        assertEquals(0, edited.get("warnings").size());
    }

    @Test
    void aModelThatNowPrintsAnotherUnitOrLengthNeedsNoFlag() throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "echo stress = $(calc \"3000 / $1\") MPa",
                BAR.replace("upper = 800", "upper = 800\nall = true"),
                "{x}");
        model.solve();
        model.script("echo stress = $(calc \"6000 / $1\") psi");
        assertEquals(7.5, model.solve().get("value").asDouble(), 1e-4);
        model.script("echo stress = 1 psi; echo stress = $(calc \"8000 / $1\") psi");
        assertEquals(10, model.solve().get("value").asDouble(), 1e-4);
    }

    @Test
    void theFirstUnitIsRememberedFromOneCommandToTheNext() throws IOException {
        ShellModel model =
                new ShellModel(directory, "echo c = 600 fF", "pattern = 'c ='\n" + LINE + "[run]\nbudget = 1\n");
        model.solve();
        Files.writeString(model.file, Files.readString(model.file).replace("budget = 1", "budget = 5"));
        model.script("echo c = 1.2 pF");
        JsonNode answer = model.solve("--trust");
        assertEquals(600, answer.get("value").asDouble());
        assertTrue(answer.get("message").asText().contains("c = 1.2 pF"), answer::toString);
    }

    @Test
    void aSimulatorThatIsDownGivesNoAnswerAndLosesNone() throws IOException {
        ShellModel model = new ShellModel(
                directory, "test -f down && echo no licence && exit 1; calc \"($1 - 3)^2\"", LINE, "{x}");
        JsonNode first = model.solve();
        Path down = model.write("down", "");
        model.run("solve").expect(1, "no licence");
        Files.delete(down);
        assertEquals(first, model.solve());
    }

    private ShellModel bowl() throws IOException {
        return new ShellModel(directory, "calc \"($1 - 3)^2 + 1\"", LINE, "{x}");
    }

    @Test
    void aWrongRowIsNoAnswerAndItsCorrectionIsNamed() throws IOException {
        ShellModel model = bowl();
        Path wrong = model.write("wrong.csv", "x,objective\n7,-17\n1,5\n");
        Path right = model.write("right.csv", "x,objective\n7,17\n");
        JsonNode answer = model.run("solve", "--json", "--import", wrong)
                .expect(0, "(x = 7.0) now gives objective = 17.0")
                .json();
        assertEquals(3, answer.at("/point/x").asDouble(), 1e-4);
        assertEquals(answer, model.solve("--import", wrong));
        Files.delete(directory.resolve("p.journal"));
        model.run("ask", "--import", wrong).expect(0);
        model.run("ask", "--import", right)
                .expect(0, "contradicts evaluation 1 of run 1 at (x = 7.0)", "imported 1 of 1");
        assertEquals(5, model.run("report", "--json").json().get("value").asDouble());
        model.run("ask", "--import", wrong, "--import", right)
                .expect(0, "right.csv, line 2 contradicts " + wrong + ", line 2", "imported 0 of 2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x,objective [GPa]~2,2",
                "x,objective~,GPa~2,2",
                "x,objective (mPa)~2,2",
                "x,objective,objective unit~2,2,GPa",
                "x [m],objective~2,2",
                "x,objective~2 mm,2 GPa"
            })
    void tablesInTwoUnitsAreRefusedInOneCommandOrTwo(String text) throws IOException {
        ShellModel model = bowl();
        Path first = model.write("first.csv", "x [mm],objective [MPa]\n1,5\n");
        Path second = model.write("second.csv", text.replace('~', '\n'));
        model.run("ask", "--import", first, "--import", second).expect(2, "second.csv gives", "an earlier table");
        assertFalse(Files.exists(directory.resolve("p.journal")));
        model.run("ask", "--import", first).expect(0);
        model.run("ask", "--import", second).expect(2, "an earlier table");
        model.run("ask", "--import", model.write("same.csv", "x,objective\nmm,[MPa]\n4,2\n"))
                .expect(0, "imported 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x,objective [10^3 N]~1,5                  | in 10^3N
            x,objective (x1000)~1,5                   | in x1000
            x,objective,unit~1,5,N~2,2,kN             | line 3: the rows are in N and kN
            x,objective,status~1,5,ok~2,0,diverged    | line 3: status is 'diverged'
            x,objective,converged~1,5,TRUE~2,0,FALSE  | line 3: converged is 'FALSE'
            x,objective~1,5 kN~2,750                  | in only some cells
            x,objective [N]~1,5 kN                    | in N and kN
            x,objective~1,5k                          | which is not a number
            x,objective~1,5 2                         | which is not a number
            """)
    void whatScalesOrVoidsARowIsRefused(String text, String message) throws IOException {
        ShellModel model = bowl();
        model.run("ask", "--import", model.write("runs.csv", text.replace('~', '\n')))
                .expect(2, message);
    }

    @ParameterizedTest
    @CsvSource({
        "2, 2.9, 2",
        "2, 2.04, 2",
        "2, 2.0, 0",
        "31.416, 31.4, 0",
        "31.416, 31, 0",
        "31.416, 31.41, 2",
        "31.416, 3.14E+01, 0",
        "31.416, 31.0, 2"
    })
    void aToldPointMayDifferOnlyByTheRoundingThatItShows(double asked, String told, int status) throws IOException {
        Path file = Files.writeString(
                directory.resolve("q.toml"), "variables.x = { start = " + asked + ", lower = 0, upper = 1000 }");
        String sheet = Invocation.of("ask", file).out().replace("," + asked + ",,", "," + told + ",5,");
        Invocation.of("tell", file, Files.writeString(directory.resolve("told.csv"), sheet))
                .expect(status);
    }

    @Test
    void sheetsInTwoUnitsAreRefused() throws IOException {
        ShellModel model = bowl();
        for (String unit : List.of("MPa", "GPa")) {
            String sheet = model.run("ask")
                    .out()
                    .replace("objective", "objective [" + unit + "]")
                    .replace(",,", ",5,");
            model.run("tell", model.write("told.csv", sheet)).expect(unit.equals("MPa") ? 0 : 2);
        }
    }
}
