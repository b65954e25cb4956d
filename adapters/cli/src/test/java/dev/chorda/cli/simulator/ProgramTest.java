package dev.chorda.cli.simulator;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.chorda.cli.Invocation;
import dev.chorda.cli.Main;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The simulator as a process: how it is found, what it gets, how its bytes are read, and how it is ended. */
@Timeout(120)
class ProgramTest {
    @TempDir
    Path directory;

    @BeforeAll
    static void needsAShell() {
        Invocation.assumeInstalled("sh");
    }

    private Path problem(String script, String more) throws IOException {
        Files.writeString(directory.resolve("model.sh"), script);
        return Files.writeString(
                directory.resolve("p.toml"),
                "[variables.x]\nstart = 1\n[objective]\ncommand = ['sh', 'model.sh']\n" + more);
    }

    private boolean childIsRunning() throws IOException {
        long child = Long.parseLong(Files.readString(directory.resolve("child")).strip());
        return ProcessHandle.of(child)
                .flatMap(process -> process.info().command()) // A zombie has none.
                .isPresent();
    }

    @Test
    void aTimeoutGivesTimeToTidyUpAndEndsTheChildren() throws IOException {
        Path file =
                problem("trap 'sleep 0.5; echo > tidied; exit' TERM; sleep 100 & echo $! > child; wait", "timeout = 1");
        Invocation.of("check", file).expect(1, "timeout of 1 s");
        assertTrue(Files.exists(directory.resolve("tidied")));
        assertFalse(childIsRunning());
    }

    @Test
    void aProgramThatIgnoresTermIsKilled() throws IOException {
        Invocation.of("check", problem("trap '' TERM; sleep 100 & echo $! > child; wait", "timeout = 0.5"))
                .expect(1, "timeout");
        assertFalse(childIsRunning());
    }

    @Test
    void aCrashLeavesNoChild() throws IOException {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")), "only Linux shows whose child an orphan was");
        Invocation.of("check", problem("sleep 100 & echo $! > child; exit 3", ""))
                .expect(1, "status 3");
        assertFalse(childIsRunning());
    }

    @Test
    void aProgramIsFoundByAPathWithBackslashes() throws IOException {
        Path program = Files.createDirectory(directory.resolve("bin")).resolve("sim.exe");
        assertTrue(Files.writeString(program, "#!/bin/sh\necho 7\n").toFile().setExecutable(true));
        for (String more : List.of("", "files = ['bin']", "files = ['model.sh']")) {
            Path file = problem("", more);
            Files.writeString(file, Files.readString(file).replace("'sh', 'model.sh'", "'bin\\sim.exe'"));
            Invocation.of("check", file).expect(0, " 7");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void filesAndOutputGiveTheSameInEachEncoding(String encoding) throws IOException {
        Charset charset = Charset.forName(encoding);
        Files.writeString(directory.resolve("printed"), "\u001B[1mH\u00F6he\u001B[0m = 2.5 \u00B5m\r\n", charset);
        Path file = problem("cat printed", "pattern = 'H\u00F6he = {number}'");
        Files.writeString(file, Files.readString(file), encoding.equals("UTF-16LE") ? StandardCharsets.UTF_8 : charset);
        Invocation.of("check", file).expect(0, " 2.5\n", "followed by ' \u00B5m'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"printf '\\010\\000log\\n2.5\\n'", "printf '\\033[1;32m2.5\\033[0m\\n'"})
    void controlCharactersChangeNoNumber(String script) throws IOException {
        Invocation.of("check", problem(script, "")).expect(0, " 2.5\n");
    }

    @Test
    void aTemplateInWindows1252IsFilled() throws IOException {
        Files.writeString(directory.resolve("deck"), "{h\u00F6he}\n", Charset.forName("windows-1252"));
        Path file = problem("cat deck", "templates = ['deck']\n[variables.'h\u00F6he']\nstart = 2.5");
        Invocation.of("check", file).expect(0, "objective            2.5\n");
    }

    @Test
    void fourWorkersMayEachPrintSixtyMegabytes() throws Exception {
        Path file = problem(
                "yes '0.12345678 0.12345678 0.12345678 0.12345678 \u03C3\r' | head -n 1250000; echo 1",
                "[run]\nmethod = 'cma-es'\nworkers = 4\nbudget = 5");
        List<String> command = new ArrayList<>(Invocation.inNewJvm("solve", file.toString()));
        command.add(1, "-Xmx512m");
        Invocation.of(new ProcessBuilder(command)).expect(0, "5 evaluations (0 failed");
    }

    /** The shell makes the files, since this JVM may itself be in an ASCII locale. */
    @Test
    void namesSurviveAnAsciiLocaleWhichTheProgramStillGets() throws Exception {
        assumeTrue(System.getProperty("os.name").equals("Linux"), "other systems name files in Unicode");
        Files.copy(Path.of(System.getProperty("chorda.root"), "chorda"), directory.resolve("chorda"));
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
        manifest.getMainAttributes().putValue("Main-Class", Main.class.getName());
        manifest.getMainAttributes()
                .putValue(
                        "Class-Path",
                        Arrays.stream(System.getProperty("java.class.path").split(":"))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        Path jar = Files.createDirectory(directory.resolve("lib")).resolve("chorda.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
        Files.writeString(directory.resolve("p.toml"), """
                variables."\u03B1".start = 1
                objective.command = ["sh", "mod\u00E8le.sh", "\u00B5m"]
                """);
        Files.writeString(directory.resolve("test.sh"), """
                echo '[ "$1 $LC_ALL" = "\u00B5m C" ] && echo 7' > mod\u00E8le.sh
                cp p.toml \u00E9tude.toml
                LC_ALL=C sh chorda check \u00E9tude.toml
                LC_ALL=C "$JAVA_HOME/bin/java" -jar lib/chorda.jar check p.toml
                rm mod*le.sh *tude.toml
                """);
        ProcessBuilder shell = new ProcessBuilder("sh", "test.sh").directory(directory.toFile());
        shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
        Invocation run = Invocation.of(shell).expect(0, "\u00E9tude.toml is valid", " 7", "  \u03B1 ");
        assertEquals(
                1,
                run.out()
                        .lines()
                        .filter(line -> line.contains("'mod\u00E8le.sh' to the system"))
                        .count());
    }
}
