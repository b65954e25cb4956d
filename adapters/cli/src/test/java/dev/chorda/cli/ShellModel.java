package dev.chorda.cli;

import com.fasterxml.jackson.databind.JsonNode;
import dev.chorda.support.internal.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A study whose simulator is a shell script, in which {@code calc 'a + 1'} prints a formula's value. */
public final class ShellModel {
    public final Path directory;
    public final Path file;

    /** Takes the problem file from within its {@code [objective]} table on, and the script's arguments. */
    public ShellModel(Path directory, String script, String tables, String... arguments) throws IOException {
        Invocation.assumeInstalled("sh");
        Invocation.assumeInstalled("awk");
        this.directory = directory;
        script(script);
        file = write(
                "p.toml",
                "[objective]\ncommand = ['sh', 'model.sh'"
                        + Stream.of(arguments)
                                .map(argument -> ", '" + argument + "'")
                                .collect(Collectors.joining()) + "]\n" + tables);
    }

    public void script(String script) throws IOException {
        write(
                "model.sh",
                "echo >> '" + directory.resolve("calls")
                        + "'\ncalc() { awk \"BEGIN { printf \\\"%.17g\\\\n\\\", ($1) }\"; }\n" + script + "\n");
    }

    public Path write(String name, String text) throws IOException {
        Path path = directory.resolve(name);
        Files.createDirectories(Objects.requireNonNull(path.getParent()));
        return Files.writeString(path, text);
    }

    public Invocation run(String command, Object... more) {
        return Invocation.of(
                Stream.concat(Stream.of(command, file), Stream.of(more)).toArray());
    }

    public JsonNode solve(Object... more) throws IOException {
        return run("solve", Stream.concat(Stream.of("--json"), Stream.of(more)).toArray())
                .expect(0)
                .json();
    }

    /** The calls since this was last asked. */
    public int newCalls() throws IOException {
        Path calls = directory.resolve("calls");
        int count = Files.exists(calls) ? Files.readAllLines(calls).size() : 0;
        Files.deleteIfExists(calls);
        return count;
    }

    /** The rows of the report's table. */
    public List<Table.Row> evaluations() throws IOException {
        run("report").expect(0);
        return Table.read(directory.resolve("p-evaluations.csv"), "evaluation").rows();
    }
}
