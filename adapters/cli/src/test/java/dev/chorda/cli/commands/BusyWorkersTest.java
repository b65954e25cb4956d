package dev.chorda.cli.commands;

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

/** Several workers without a batch size, of which each gets a point as soon as it is free. */
@Timeout(180)
class BusyWorkersTest {
    private static final String CUBE = """
            [variables]
            x = { count = 6, start = 1, lower = -5, upper = 5 }
            [run]
            method = 'cma-es'
            workers = 3
            """;

    @TempDir
    Path directory;

    @Test
    void aSlowPointHoldsUpNobodyAndIsEndedWithTheRun() throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "cd '" + directory
                        + "'; if [ $1 != 1.0 ] && mkdir slow 2> /dev/null; then echo $$ > slow/process; exec sleep 150; fi\n"
                        + "echo f = $(ls slow > /dev/null 2>&1 && [ $(wc -l < calls) -gt 6 ] && echo 0 || echo 1) kg",
                "pattern = 'f ='\n" + CUBE + "target = 0.5",
                "{x[1]}");
        JsonNode answer = model.solve();
        assertEquals("target-reached", answer.get("termination").asText());
        long straggler = Long.parseLong(
                Files.readString(directory.resolve("slow/process")).strip());
        assertTrue(ProcessHandle.of(straggler)
                .flatMap(process -> process.info().command())
                .isEmpty());
        assertFalse(Files.exists(directory.resolve("p.runs")));
    }

    @Test
    void aRunResumesFromItsOwnOrderAndPaysForNoPointTwice() throws IOException {
        ShellModel model = new ShellModel(
                directory, "echo f = $(calc \"$1 * $1\") kg", "pattern = 'f ='\n" + CUBE + "budget = 25", "{x[1]}");
        JsonNode first = model.solve();
        assertEquals(25, model.newCalls());
        assertEquals(first, model.solve("--trust"));
        assertEquals(first, model.run("report", "--json").json());
        assertEquals(0, model.newCalls());
    }

    private static List<String> ids(Invocation ask) throws IOException {
        return ask.json()
                .get("points")
                .valueStream()
                .map(point -> point.get("id").asText())
                .toList();
    }

    private Invocation tell(Path file, String id, double value) throws IOException {
        return Invocation.of(
                "tell",
                file,
                Files.writeString(
                        directory.resolve("told.json"), "{\"id\": \"" + id + "\", \"objective\": " + value + "}"));
    }

    @Test
    void askTopsUpAfterAnyTellAndALateResultIsNoError() throws IOException {
        Path file = Files.writeString(directory.resolve("q.toml"), CUBE + "target = 0");
        List<String> out = ids(Invocation.of("ask", file, "--json"));
        for (int value = 9; out.size() < 3; value++) {
            tell(file, out.get(0), value).expect(0);
            out = ids(Invocation.of("ask", file, "--json"));
        }
        tell(file, out.get(1), 5).expect(0, "recorded 1 result; 3 wanted now");
        List<String> next = ids(Invocation.of("ask", file, "--json"));
        assertEquals(List.of(out.get(0), out.get(2)), next.subList(0, 2));
        assertFalse(out.contains(next.get(2)));
        tell(file, out.get(1), 5).expect(0, "had 1 already");
        tell(file, next.get(2), -1).expect(0, "the run has ended");
        tell(file, out.get(0), 7).expect(0, "1 result came after the run's end");
        assertEquals(
                -1,
                Invocation.of("ask", file, "--json")
                        .expect(3)
                        .json()
                        .at("/answer/value")
                        .asDouble());
    }
}
