package dev.chorda.cli.commands;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.CmaEs;
import dev.chorda.Journal;
import dev.chorda.JournalException;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.cli.Invocation;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.reading.Columns;
import dev.chorda.cli.reading.EvaluationFailure;
import dev.chorda.cli.reading.NumberPattern;
import dev.chorda.cli.reading.Output;
import dev.chorda.cli.reading.Printout;
import dev.chorda.cli.report.Answer;
import dev.chorda.cli.report.AnswerJson;
import dev.chorda.cli.simulator.Placeholders;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Import;
import dev.chorda.cli.study.Study;
import dev.chorda.testproblems.ProblemFileException;
import dev.chorda.testproblems.SifFile;
import dev.chorda.testproblems.TestProblem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Seeded mutations of good input to every parser of ours. Each must give a result or its parser's own error, within a
 * cap on time and on memory. {@code -Dfuzz.rounds=100000} runs for longer.
 */
class FuzzTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 250);
    private static final long CPU_NANOS = 20_000_000_000L;

    /** All that an input allocates, garbage included, and so far above what it holds at once. */
    private static final long ALLOCATED_BYTES = 8L << 30;

    private static final Path ROOT = Path.of(System.getProperty("chorda.root"));
    private static final List<String> SPLINTERS = List.of(
            "(",
            ")",
            "[",
            "{",
            "}",
            "\"",
            "'",
            ",",
            "-",
            "**",
            "$",
            "#",
            " ",
            "\n",
            "\t",
            "\0",
            "é",
            ".",
            "0",
            "1D400",
            "999999999",
            "nan",
            " DO ",
            " ND",
            "ENDATA\n",
            "\\");

    @TempDir
    Path directory;

    private interface Parser {
        void parse(String text) throws Exception;
    }

    private static String mutated(String seed, Random random) {
        StringBuilder text = new StringBuilder(seed);
        for (int edits = 1 + random.nextInt(3); edits > 0 && !text.isEmpty(); edits--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length(), at + 1 + random.nextInt(40));
            String splinter = SPLINTERS.get(random.nextInt(SPLINTERS.size()));
            int lineStart = text.lastIndexOf("\n", at) + 1;
            String line = text.substring(lineStart, Math.max(lineStart, text.indexOf("\n", at) + 1));
            switch (random.nextInt(8)) {
                case 0 -> text.delete(at, end);
                case 1 -> text.setLength(at);
                case 2 -> text.insert(at, splinter);
                case 3 -> text.insert(at, splinter.repeat(random.nextInt(3000)));
                case 4 -> text.delete(lineStart, lineStart + line.length());
                case 5 -> text.insert(text.lastIndexOf("\n", random.nextInt(text.length())) + 1, line);
                case 6 -> text.setCharAt(at, seed.charAt(random.nextInt(seed.length())));
                default -> text.replace(at, at + splinter.length(), splinter); // This keeps a SIF line's columns.
            }
        }
        return text.toString();
    }

    private static void fuzz(String seed, Parser parser, List<Class<? extends Exception>> ownErrors) throws Exception {
        parser.parse(seed);
        com.sun.management.ThreadMXBean meter = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        Random random = new Random(seed.length());
        int refused = 0;
        for (int round = 0; round < ROUNDS; round++) {
            String text = mutated(seed, random);
            long time = meter.getCurrentThreadCpuTime();
            long bytes = meter.getCurrentThreadAllocatedBytes();
            try {
                parser.parse(text);
            } catch (Exception | StackOverflowError e) {
                if (!ownErrors.contains(e.getClass()) || e.getMessage() == null) {
                    throw new AssertionError(
                            "round " + round + " failed on:\n" + text.replaceAll("(?s)(.{1,9}?)\\1{20,}+", "$1..."), e);
                }
                refused++;
            }
            assertTrue(
                    meter.getCurrentThreadCpuTime() - time < CPU_NANOS
                            && meter.getCurrentThreadAllocatedBytes() - bytes < ALLOCATED_BYTES,
                    text);
        }
        assertTrue(0 < refused && refused < ROUNDS, "the mutations should reach both outcomes");
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(directory.resolve(name), text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"VALLEY.SIF", "ALIASES.SIF"})
    void sifFiles(String name) throws Exception {
        fuzz(
                Files.readString(ROOT.resolve("testproblems/src/test/resources/dev/chorda/testproblems/" + name)),
                text -> {
                    TestProblem problem = SifFile.read(file(name, text));
                    problem.value(problem.start());
                    problem.violation(problem.start());
                },
                List.of(ProblemFileException.class));
    }

    @Test
    void formulas() throws Exception {
        fuzz(
                "-max(a, 2.5e-1) * sum(abs(b) + 1)^2 / sqrt(pi) + 30",
                text -> Problem.builder().names("a").output("b", 3).minimize(text),
                List.of(IllegalArgumentException.class));
    }

    @Test
    void simulatorOutput() throws Exception {
        String seed = "iteration 3 CL = 0.25D+01\n{\"objective\": -1.5e3, \"residuals\": [1, 2.D0]}\n";
        for (Output output : List.of(
                Output.inJson("objective"),
                Output.inJson("residuals"),
                new Output("lift", "lift", "", new NumberPattern("CL"), "", false, false, 1),
                new Output("lift", "lift", "", new NumberPattern(".*CL = *{number}"), "", false, true, 0))) {
            fuzz(seed, text -> output.in(new Printout("the output", text)), List.of(EvaluationFailure.class));
        }
    }

    private static final String STUDY = """
            [objectives]
            mass = {}
            margin = { expression = "250 - max(abs(stress))", maximize = true }
            [outputs.stress]
            pattern = 'S = {number}'
            all = true
            length = 2
            [variables]
            width = { lower = 5, upper = 100, scale = 2.5 }
            plate = { start = 4, values = [2, 4, 6.5] }
            metal = { values = ["steel", "brass"] }
            [constraints]
            slender = { expression = "width / plate", upper = 40 }
            [run]
            tolerance = 1e-3
            """;

    @Test
    void problemFiles() throws Exception {
        for (String seed :
                List.of(Files.readString(ROOT.resolve("examples/beam/beam.toml")) + "method = 'cma-es'\n", STUDY)) {
            fuzz(
                    seed,
                    text -> Study.withoutPast(new ProblemFile(file("p.toml", text))),
                    List.of(IOException.class, IllegalArgumentException.class));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Runs of May\nwidth [mm];plate;metal;mass;stress[1];stress[2];failure\n7,5;4;steel;1,25;3;-4;\n9;2;brass;;;;melted\n",
                "{\"width\": 7.5, \"plate\": 4, \"metal\": \"steel\", \"mass\": 1.25, \"stress\": [3, -4]}\n"
            })
    void importedTables(String seed) throws Exception {
        ProblemFile problem = new ProblemFile(file("p.toml", STUDY));
        fuzz(
                seed,
                text -> {
                    Files.deleteIfExists(problem.journalPath());
                    Import.into(new Study(problem, false), List.of(file("runs.csv", text)), notice -> {});
                },
                List.of(IOException.class));
    }

    /** Through the whole command, which must record nothing of input that it refuses. */
    @Test
    void toldResults() throws Exception {
        Path problem = file("p.toml", "variables.x.start = 1\nconstraints.c.upper = 0\nrun.method = 'fd-sqp'");
        String sheet = Invocation.of("ask", problem).expect(0).out();
        String journal = Files.readString(directory.resolve("p.journal"));
        String id = sheet.lines().toList().get(1).split(",", -1)[0];
        for (String seed : List.of(
                sheet.replace(",,,", ",-1.5,2e1,"), "{\"id\": \"" + id + "\", \"objective\": 1, \"c\": [1, 2]}")) {
            fuzz(
                    seed,
                    text -> {
                        file("p.journal", journal);
                        Invocation told = Invocation.of("tell", problem, file("told", text));
                        if (told.status() != 0) {
                            told.expect(2, "chorda: ");
                            assertEquals(journal, Files.readString(directory.resolve("p.journal")));
                            throw new IOException(told.err());
                        }
                    },
                    List.of(IOException.class));
        }
    }

    /** Checksums stop most mutations at the door, so every other input has its lines sealed anew. */
    @Test
    void journals() throws Exception {
        Solver solver = CmaEs.builder().build();
        Problem problem =
                Problem.builder().objective(x -> x[0] * x[1]).start(1, 2).build();
        solver.minimize(
                problem,
                RunOptions.builder()
                        .maxEvaluations(9)
                        .journal(directory.resolve("seed.journal"))
                        .build());
        fuzz(
                Files.readString(directory.resolve("seed.journal")),
                text -> {
                    Path journal = file("p.journal", text.length() % 2 == 0 ? resealed(text) : text);
                    Journal.at(journal).forEach(Journal.Entry::point);
                    solver.minimize(
                            problem,
                            RunOptions.builder()
                                    .maxEvaluations(3)
                                    .journal(Journal.at(journal).allowingWarmStart())
                                    .build());
                },
                List.of(JournalException.class));
    }

    /** Named vectors, categories, failures and several runs, which a Java function's journal does not have. */
    @Test
    void journalsOfStudies() throws Exception {
        Path problem = file("p.toml", STUDY + "budget = 4");
        Path table = file(
                "runs.csv",
                "width,plate,metal,mass,stress[1],stress[2],failure\n7,4,steel,1,3,-4,\n9,2,brass,,,,melted");
        String id = Invocation.of("ask", problem, "--import", table, "--json")
                .expect(0)
                .json()
                .at("/points/0/id")
                .asText();
        Invocation.of("tell", problem, file("told", "{\"id\": \"" + id + "\", \"mass\": 2, \"stress\": [1, 2]}"))
                .expect(0);
        fuzzReport(problem, Files.readString(directory.resolve("p.journal")));
    }

    @Test
    void journalsOfTheFirstRelease() throws Exception {
        Path kept = ROOT.resolve("adapters/cli/src/test/resources/release-0.1.0");
        Files.copy(kept.resolve("wing.awk"), directory.resolve("wing.awk"));
        fuzzReport(
                file("p.toml", Files.readString(kept.resolve("wing.toml"))),
                Files.readString(kept.resolve("wing.journal")));
    }

    private void fuzzReport(Path problem, String journal) throws Exception {
        fuzz(
                journal,
                text -> {
                    file("p.journal", resealed(text));
                    Study study = new Study(new ProblemFile(problem), false);
                    AnswerJson.of(new Answer(study, study.recall(), History.read(study, (entry, row) -> {})));
                },
                List.of(JournalException.class));
    }

    @Test
    void templates() throws Exception {
        Map<String, Object> point = Map.of("e", 2.1e5, "n", 3L, "metal", "steel");
        fuzz(
                "*MATERIAL {metal}\n{e:%9.1f}{n:%4d} {e:%+.3e} ${other}\n",
                text -> {
                    Optional<String> mistake = Placeholders.mistake(text, point.keySet(), List.of());
                    if (mistake.isPresent()) {
                        throw new EvaluationFailure(mistake.get());
                    }
                    Placeholders.filled(text, point);
                },
                List.of(EvaluationFailure.class));
    }

    private static String resealed(String journal) {
        return Pattern.compile("(?m)^(.*) #\\w{8}$").matcher(journal).replaceAll(line -> {
            CRC32 checksum = new CRC32();
            checksum.update(line.group(1).getBytes(StandardCharsets.UTF_8));
            return "$1 #" + HexFormat.of().toHexDigits((int) checksum.getValue());
        });
    }

    @Test
    void calibrations() throws Exception {
        String table = "Logger 7\ntime;level [m];least\n2024-05-01 12:00;1,5;1\n2024-05-01 13:00;;2\n";
        file("gauge.csv", table);
        String calibration = """
                objective = { commands = [["a", "{boom}"], ["b", "{d[2]}"]], residuals = "interp(since, t, h) - g.level" }
                variables.d = { count = 2, start = [3, 4], lower = "g.least" }
                data.g = { file = "gauge.csv", missing = [-9999] }
                outputs = { t = { file = "o", column = 1 }, h = { key = "run.h" } }
                constraints.c = { expression = "[d[1:], std(d)]", upper = [5, 6, 7], tolerance = 0.1 }
                [formulas]
                boom = "d[1] + d[-1]"
                since = "g.time - g.time[1]"
                """;
        List<Class<? extends Exception>> refusals = List.of(IOException.class, IllegalArgumentException.class);
        fuzz(calibration, text -> Study.withoutPast(new ProblemFile(file("p.toml", text))), refusals);
        for (String seed : List.of(table, "a run\n#time  level\n-----\n 0.  1.5D0\n 1.  -2\ndone\n")) {
            fuzz(
                    seed,
                    text -> new Columns(Path.of("out"), text, List.of("time", "level")).of("level"),
                    List.of(IOException.class));
        }
    }
}
