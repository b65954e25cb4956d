package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.chorda.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InitCommandTest {
    @TempDir
    Path directory;

    @Test
    void theDraftRunsOnceItsVariablesHaveStartsAndIsNeverOverwritten() throws IOException {
        Invocation.assumeInstalled("awk");
        Path deck = Files.writeString(
                directory.resolve("my \"deck\""), "BEGIN { print {d[1]} + {d[2]:%.6e} + {h\u00F6he} + k } # ${HOME}");
        Path file = directory.resolve("p.toml");
        Object[] init = {"init", file, "--template", deck, "--", "awk", "-v", "k={k}", "-f", deck.getFileName()};
        Invocation.of(init).expect(0, "k, d, h\u00F6he, and run");
        Invocation.of("check", file).expect(2, "k needs a finite start");
        String completed = Files.readString(file)
                .replace("= { }", "= { start = 1 }")
                .replace("count = 2", "count = 2, start = [10, 100]");
        Files.writeString(file, completed);
        Invocation.of("check", file).expect(0, "objective            112\n");
        Invocation.of(init).expect(2, "exists already");
        assertEquals(completed, Files.readString(file));
        Invocation.of("init", directory.resolve("q.toml"), "echo", "1").expect(2, "placeholder");
    }

    /** The refusal of an unknown key lists the known ones. */
    @ParameterizedTest
    @ValueSource(
            strings = {"", "objective", "objectives.a", "variables.a", "outputs.a", "constraints.a", "data.a", "run"})
    void theSchemaHasJustTheKeysThatAreKnown(String table) throws IOException {
        Invocation.of("init", directory.resolve("p.toml"), "echo", "{x}").expect(0);
        JsonNode schema = new ObjectMapper()
                .readTree(directory.resolve("chorda.schema.json").toFile());
        for (String name : table.isEmpty() ? new String[0] : table.split("\\.")) {
            schema = name.equals("a")
                    ? schema.get("additionalProperties")
                    : schema.get("properties").get(name);
        }
        Path file = Files.writeString(
                directory.resolve("q.toml"),
                (table.isEmpty() ? "" : table + ".") + "qqqqqqqqqqqq = 1\nvariables.x.start = 1");
        String known = Invocation.of("check", file)
                .expect(2, "choose from ")
                .err()
                .split("choose from ", -1)[1]
                .strip();
        assertEquals(
                Set.of(known.split(", ")),
                schema.get("properties").propertyStream().map(Map.Entry::getKey).collect(Collectors.toSet()));
    }
}
