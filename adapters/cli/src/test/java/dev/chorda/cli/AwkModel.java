package dev.chorda.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A study whose simulator is an awk program. That sees the variables as x, y and z, or as v[1], v[2] and so on. */
public final class AwkModel {
    public final Path directory;
    public final Path file;

    public AwkModel(Path directory, String program, String tables) throws IOException {
        Invocation.assumeInstalled("awk");
        this.directory = directory;
        Files.writeString(
                directory.resolve("model.awk"),
                "BEGIN { OFMT = CONVFMT = \"%.17g\" }\n{ print >> \"calls\"; close(\"calls\"); gsub(/\"/, \"\")\n"
                        + "for (i = 2; i <= NF; i += 2) v[i / 2] = $i; x = $2; y = $4; z = $6\n"
                        + program.replace("'", "\\\"") + "\n}\n");
        file = Files.writeString(
                directory.resolve("p.toml"),
                "[objective]\ncommand = ['awk', '-F', '[:,}]', '-f', 'model.awk']\n" + tables);
    }

    public void edit(String before, String after) throws IOException {
        String text = Files.readString(file);
        if (!text.contains(before)) {
            throw new IllegalArgumentException(before);
        }
        Files.writeString(file, text.replace(before, after));
    }

    public Invocation run(String command, Object... more) {
        return Invocation.of(
                Stream.concat(Stream.of(command, file), Stream.of(more)).toArray());
    }

    public JsonNode solve() throws IOException {
        return run("solve", "--json").expect(0).json();
    }

    public int calls() throws IOException {
        Path calls = directory.resolve("calls");
        return Files.exists(calls) ? Files.readAllLines(calls).size() : 0;
    }

    public String read(String name) throws IOException {
        return Files.readString(directory.resolve(name));
    }
}
