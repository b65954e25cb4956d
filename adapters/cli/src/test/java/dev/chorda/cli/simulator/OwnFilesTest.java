package dev.chorda.cli.simulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.cli.ShellModel;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each evaluation has its own files, and a failure says why. */
@Timeout(120)
class OwnFilesTest {
    private static final String LINE = "[variables]\nx = { start = 5, lower = 0, upper = 10 }\n";

    @TempDir
    Path directory;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            files = ['case']          | >
            files = ['case']          | >>
            files = ['case/out.txt']  | >
            files = ['case/out.txt']  | >>
            """)
    void anOldResultIsNeverRead(String files, String redirection) throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "if [ $(calc \"$1 > 4\") = 1 ]; then echo f $1; elif [ $(calc \"$1 > 2\") = 1 ]; then echo stopped; else exit; fi > new\n"
                        + "cat new " + redirection + " case/out.txt",
                files + "\nfile = 'case/out.txt'\npattern = 'f'\n" + LINE,
                "{x}");
        model.write("case/out.txt", "f -99\n");
        model.run("sample", "--count", 10).expect(0);
        for (Table.Row row : model.evaluations()) {
            double x = row.number("x").orElseThrow();
            assertEquals(x > 4 ? OptionalDouble.of(x) : OptionalDouble.empty(), row.number("objective"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"in.txt", "scratch/in.txt", "$(dirname $0)/in.txt"})
    void programsThatRunAtOnceDoNotShareWhatTheyWrite(String scratch) throws IOException {
        ShellModel model = new ShellModel(
                directory.resolve("study"),
                "echo $1 > " + scratch + "; echo $1 >> log; sleep 0.03; calc \"$(cat " + scratch
                        + ") + $(cat ../offset)\"",
                LINE + "[run]\nworkers = 4",
                "{x}");
        model.write("in.txt", "left by an earlier run");
        model.write("scratch/in.txt", "left by an earlier run");
        model.write("../offset", "100");
        model.run("sample", "--count", 24).expect(0, "(0 failed");
        for (Table.Row row : model.evaluations()) {
            assertEquals(
                    row.number("x").orElseThrow() + 100, row.number("objective").orElseThrow());
        }
        assertEquals(
                24,
                Set.copyOf(Files.readAllLines(model.directory.resolve("log"))).size());
        assertFalse(Files.exists(model.directory.resolve("p.runs")));
    }

    @Test
    void aFileThatAllWorkersWouldWriteStopsTheRun() throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "echo $1 > $2; cat $2",
                "files = ['model.sh']\n" + LINE + "[run]\nworkers = 2",
                "{x}",
                "mesh");
        Files.setLastModifiedTime(model.write("mesh", "left by an earlier run"), FileTime.fromMillis(0));
        model.run("solve").expect(2, "mesh was written during an evaluation");
    }

    @Test
    void theUsualCauseIsInTheAnswerAndAShortStartIsNotCalledFeasible() throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "echo f $1; echo s 1; echo s 2; [ $1 = 5.0 ] || echo s 9",
                "pattern = 'f'\n[constraints]\ns = { pattern = 's ', all = true, upper = 5 }\n" + LINE
                        + "[run]\nbudget = 20",
                "{x}");
        JsonNode answer = model.run("solve", "--json").expect(1).json();
        assertTrue(answer.get("message").asText().contains("usually because s has 3 entries, not 2"), answer::toString);
        assertFalse(answer.get("feasible").asBoolean());
    }

    @Test
    void aProgramMaySayThatItFailed() throws IOException {
        new ShellModel(directory, "echo '{\"objective\": 0, \"failure\": \"no mesh\"}'", LINE)
                .run("check")
                .expect(1, "no mesh");
        new ShellModel(directory, "echo '{\"objective\": 0, \"failure\": 0.02}'", LINE)
                .run("check")
                .expect(0);
    }

    @Test
    void theFoldersOfFailuresStayUnderTheirCapAndTheLatestIsKept() throws IOException {
        Path runs = directory.resolve("p.runs");
        FailedRuns failed = new FailedRuns(runs);
        for (long megabytes : new long[] {40, 40, 40, 500, 40}) {
            Folder folder = Folder.create(runs, "{}");
            try (RandomAccessFile sparse =
                    new RandomAccessFile(folder.work().resolve("field").toFile(), "rw")) {
                sparse.setLength(megabytes << 20);
            }
            failed.keep(folder, "it crashed");
        }
        assertEquals(
                List.of(3, 4, 5),
                Folder.failed(runs).stream().map(Folder::number).toList());
        assertTrue(Files.readString(runs.resolve("failed-4/reason.txt")).contains("too large to keep"));
    }

    @Test
    void aBatchFileIsFoundThroughPathext() throws IOException {
        Path batch =
                Files.writeString(Files.createDirectory(directory.resolve("b")).resolve("abaqus.bat"), "");
        Files.writeString(Files.createDirectory(directory.resolve("a")).resolve("abaqus"), "");
        String path = directory.resolve("a") + ";;\"" + directory.resolve("b") + "\"";
        assertEquals(batch.toString(), Launch.withExtension("abaqus", path, ".EXE;.BAT"));
        assertEquals(batch.toString(), Launch.withExtension("abaqus.bat", path, null));
        assertEquals(
                batch.toString(),
                Launch.withExtension(directory.resolve("b/abaqus").toString(), "", null));
        assertEquals("abaqus", Launch.withExtension("abaqus", path, ".EXE"));
    }

    @Test
    void commandsRunInTurnAndAFailureSaysWhichOneFailed() throws IOException {
        ShellModel model = new ShellModel(directory, "calc \"($(cat mesh) - 3)^2\"", "");
        model.write("mesh.sh", "[ $1 != 9.0 ] && echo $1 > mesh");
        String text = "[objective]\ncommands = [['sh', 'mesh.sh', '{x}'], ['sh', 'model.sh']]\n" + LINE;
        model.write("p.toml", text);
        assertEquals(3, model.solve().at("/point/x").asDouble(), 1e-4);
        assertFalse(Files.exists(directory.resolve("mesh")));
        model.newCalls();
        model.write("p.toml", text.replace("start = 5", "start = 9"));
        model.run("check").expect(1, "command 1 (sh) ended with status 1");
        assertEquals(0, model.newCalls());
    }

    /** Work that grew as the square of their number would take minutes. */
    @Test
    @Timeout(60)
    void thousandsOfOutputsMayEachHaveATableAndAPattern() throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "awk \"BEGIN { print \\\"f =\\\", $1; for (k = 0; k < 5000; k++) print \\\"s\\\" k, \\\"=\\\", k + $1 }\"",
                "pattern = '^f ='\n" + LINE + "[run]\nbudget = 3\n"
                        + IntStream.range(0, 5000)
                                .mapToObj(k -> "[outputs.s" + k + "]\npattern = '^s" + k + " = {number}'\n")
                                .collect(Collectors.joining()),
                "{x}");
        JsonNode answer = model.solve();
        assertEquals(
                4321 + answer.at("/point/x").asDouble(),
                answer.at("/outputs/s4321").asDouble(),
                0.01);
    }
}
