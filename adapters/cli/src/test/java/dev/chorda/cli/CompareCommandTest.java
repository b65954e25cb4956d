package dev.chorda.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompareCommandTest {
    @TempDir
    Path directory;

    @Test
    void writesARowForEachRunAndGoesOnFromThem() throws IOException {
        Path csv = directory.resolve("out.csv");
        Object[] arguments = {
            "compare",
            "--only",
            "mw07,MW09,MW11",
            "--max-n",
            3,
            "--solvers",
            "newuoa,hipparchus-bobyqa",
            "--noise",
            "0,1e-3",
            "--seeds",
            2,
            "--csv",
            csv,
            "--html",
            directory.resolve("out.html")
        };
        Invocation.of(arguments).expect(0, "2 problems, no noise", "4/4");
        List<String> rows = Files.readAllLines(csv);
        assertEquals(1 + 16, rows.size());
        assertTrue(
                rows.get(0)
                        .startsWith(
                                "id,n,m,solver,noise,seed,f0,f,gap,violation,evaluations,evaluations_to_target,constraint_evaluations,seconds,termination"));
        Invocation.of(arguments).expect(0, "16 runs were already in");
        assertEquals(rows, Files.readAllLines(csv));
        assertFalse(Pattern.compile("(src|href)=\"http")
                .matcher(Files.readString(directory.resolve("out.html")))
                .find());
    }

    @Test
    void racesTheDesignsAndCountsRounds() throws IOException {
        Path csv = directory.resolve("designs.csv");
        String arguments =
                "compare --problems designs --only spring --solvers fd-sqp --conditions exact --batch-size 8";
        Invocation.of(Stream.concat(Stream.of(arguments.split(" ")), Stream.of("--csv", csv))
                        .toArray())
                .expect(0, "Means of 2 runs each");
        for (Table.Row row : Table.read(csv, "design").rows()) {
            assertEquals(1, row.number("returned").orElseThrow());
            // A gradient of three variables is one round, and so is each point of a line search.
            double perRound =
                    row.number("spent").orElseThrow() / row.number("rounds").orElseThrow();
            assertTrue(1.2 < perRound && perRound < 8, row.text("rounds"));
        }
        Files.writeString(csv, "notes");
        Invocation.of("compare", "--problems", "designs", "--csv", csv).expect(2, "holds something else");
    }

    @Test
    void theClockShowsWhatMoreWorkersGain() {
        List<String[]> rows = Invocation.of((Object[]) "compare --only MW07 --solvers cma-es --workers 1,6".split(" "))
                .expect(0, "Each row has 1 runs")
                .out()
                .lines()
                .filter(line -> line.startsWith("cma-es"))
                .map(line -> line.split(" +"))
                .toList();
        // One worker is never idle, and its time is the sum of lengths whose mean is 1.
        assertEquals("1.00", rows.get(0)[6]);
        assertEquals(1, Double.parseDouble(rows.get(0)[3]) / Double.parseDouble(rows.get(0)[7]), 0.1);
        double faster = Double.parseDouble(rows.get(1)[4]);
        assertTrue(2 < faster && faster < 12, rows.get(1)[4]);
    }

    @Test
    @DisabledIfEnvironmentVariable(named = "ARTELYS_LICENSE", matches = ".+")
    void knitroWithoutItsLibraryOrLicenceIsRefusedBeforeAnyRun() {
        Invocation.of("compare", "--solvers", "fibo-knitro").expect(2, "use Chorda's own solver");
    }

    @Test
    void theDissertationsFormsRunByName() {
        Invocation.of("compare", "--only", "MW07", "--solvers", "newuoa,xuan-newuoa,xuan-fd-lbfgs,fibo-hipparchus")
                .expect(0, "xuan-newuoa");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --solvers newoua                        | did you mean 'newuoa'
            --only MW7                              | no problem 'MW7'
            --max-n 1                               | raise --max-n
            --noise -1                              | not negative
            --workers 0                             | at least 1
            --workers 8 --noise 1                   | does not go with --workers
            --min-n 99                              | lower --min-n
            --seeds 0                               | seeds
            --problems nowhere.csv                  | no such file
            --html nowhere/out.html                 | does not exist
            --batch-size 8                          | only with --problems designs
            --problems designs --noise 1            | does not go with
            --problems designs --solvers newuoa     | choose other --solvers
            --problems engineering --solvers newuoa | cannot take 6
            """)
    void badInputIsRefusedBeforeAnyRun(String arguments, String cause) {
        assertEquals(
                "",
                Invocation.of((Object[]) ("compare " + arguments).split(" "))
                        .expect(2, cause)
                        .out());
    }
}
