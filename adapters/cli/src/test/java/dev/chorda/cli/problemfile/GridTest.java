package dev.chorda.cli.problemfile;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.ShellModel;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The answer is a point that the program saw. */
@Timeout(120)
class GridTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            %10.3f | lower = 1e-5, upper = 1e-2             | it prints 0.00001 as 0
            %.3f   | start = 3e-4                           | it prints 0.0003 as 0
            %.1f   | lower = 0.51, upper = 0.59             | no value within the bounds
            %.4f   | lower = 1e-6, upper = 10, log = true   | as 0
            %.1f   | lower = 1, upper = 2, step = 0.25      | it prints 1.25 as 1.2
            %.1e   | lower = 1, upper = 500, integer = true | it prints
            %d     | values = [1, 1.5, 2]                   | it prints 1.5 as 2
            %.2f   | start = 1e-4, fixed = true             | as 0
            """)
    void aFormatThatIsTooCoarseIsRefusedBeforeAnythingRuns(String format, String keys, String evidence)
            throws IOException {
        ShellModel model =
                new ShellModel(directory, "echo 1", "[variables]\nk = { " + keys + " }", "{k:" + format + "}");
        model.run("solve").expect(2, "line 4: the format " + format + " is too coarse for k", evidence);
        assertEquals(0, model.newCalls());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            %8.1f | start = 9.03, lower = 0.97, upper = 20.02 | 3.8
            %.2f  | start = 9                                 | 3.76
            %d    | start = 9, lower = 1, upper = 20          | 4
            %.2e  | lower = 0.5, upper = 200                  | 3.76
            %.1f  | lower = 1, upper = 20, log = true         | 3.8
            """)
    void aThicknessMeetsItsLimitAsItWasPrinted(String format, String keys, double thinnest) throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "echo stress $(calc \"$1 > 0 ? 3001 / $1 : 1e6\")",
                "expression = 't'\n[constraints]\nstress = { pattern = 'stress', upper = 800 }\n[variables]\nt = { "
                        + keys + " }",
                "{t:" + format + "}");
        JsonNode answer = model.solve();
        assertEquals(thinnest, answer.at("/point/t").asDouble(), answer::toString);
        assertEquals(thinnest, answer.get("value").asDouble());
        assertEquals(3001 / thinnest, answer.at("/constraints/stress").asDouble());
    }

    @ParameterizedTest
    @CsvSource({"auto, %.6f", "newuoa, %.6f", "newuoa, %.1e", "auto, %.3g"})
    void everyDesignThatIsShownIsOneThatTheProgramSaw(String method, String format) throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "calc \"($1 / 3.14159e-4 - 1)^2\"",
                "[variables]\nk = { lower = 1e-5, upper = 1e-2, log = true }\n[run]\nbudget = 40\nmethod = '" + method
                        + "'",
                "{k:" + format + "}");
        JsonNode answer = model.solve();
        assertEquals(3.14159e-4, answer.at("/point/k").asDouble(), 2e-5);
        assertEquals(
                StrictMath.pow(answer.at("/point/k").asDouble() / 3.14159e-4 - 1, 2),
                answer.get("value").asDouble(),
                1e-15);
        for (Table.Row row : model.evaluations()) {
            double value = row.number("objective").orElseThrow();
            assertEquals(StrictMath.pow(row.number("k").orElseThrow() / 3.14159e-4 - 1, 2), value, 1e-12 * value);
        }
    }

    @Test
    void aFormulaNeverReadsAnotherValueThanTheProgram() throws IOException {
        String tables =
                "expression = 'f + t'\n[outputs.f]\npattern = 'f'\n[variables]\nt.start = 2\n[run]\nmethod = 'NEWUOA'";
        new ShellModel(directory, "echo f 1", tables, "{t:%.2f}").run("check").expect(2, "a formula reads t", "auto");
        new ShellModel(directory, "echo f 1", tables, "{t:%.6e}").run("check").expect(0);
    }

    @Test
    void checkNamesBracesThatAreNoPlaceholder() throws IOException {
        ShellModel model =
                new ShellModel(directory, "echo 1", "templates = ['deck']\n[variables]\na.start = 1\nb.start = 2");
        model.write("deck", "{a} {b} {salt} {a+b} {2 * a:%.3f} ${HOME} {\"a\": 1} {1,2} if (a) { return 1; }");
        model.run("check").expect(0, "in deck, {salt}, {a+b}, {2 * a:%.3f} will reach the program unfilled");
    }
}
