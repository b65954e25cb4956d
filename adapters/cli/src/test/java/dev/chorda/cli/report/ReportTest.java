package dev.chorda.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.cli.AwkModel;
import dev.chorda.cli.Invocation;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.study.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ReportTest {
    @TempDir
    Path directory;

    /** Returns the problem file of such a study. */
    static Path aHundredThousandEvaluations(Path directory) throws IOException {
        Path file = Files.writeString(
                directory.resolve("p.toml"),
                "constraints.c.upper = 3\n[variables]\n"
                        + IntStream.range(0, 10)
                                .mapToObj(j -> "x" + j + " = { lower = 0, upper = 1 }\n")
                                .collect(Collectors.joining()));
        Study study = new Study(new ProblemFile(file), false);
        Random random = new Random(1);
        List<double[]> points = IntStream.range(0, 100_000)
                .mapToObj(k -> random.doubles(10).toArray())
                .toList();
        study.journal(notice -> {})
                .add(
                        study.problem(),
                        points,
                        points.stream()
                                .map(x -> x[9] > 0.7 ? new double[0] : new double[] {4 * x[0] + x[1], x[2] - x[0]})
                                .toList());
        return file;
    }

    @Test
    void aHundredThousandEvaluationsFitInHalfAGigabyteAndASmallPage() throws Exception {
        Path file = aHundredThousandEvaluations(directory);
        List<String> command = new ArrayList<>(Invocation.inNewJvm("report", file.toString()));
        command.add(1, "-Xmx512m");
        Invocation.of(new ProcessBuilder(command)).expect(0, "100000 evaluations");
        assertEquals(
                1 + 100_000,
                Files.readAllLines(directory.resolve("p-evaluations.csv")).size());
        assertTrue(Files.size(directory.resolve("p-report.html")) < 3 << 20);
    }

    @Test
    void usersTextStaysText() throws IOException {
        AwkModel model = new AwkModel(
                directory,
                "if (x != 1) { print \"=cmd|</script><img src=x>\"; exit 1 } print 1",
                "[run]\nbudget = 4\n[variables.'</script>']\nstart = 1\n");
        model.solve();
        model.run("report").expect(0);
        assertFalse(model.read("p-report.html").contains("<img"));
        assertEquals(3, model.read("p-report.html").split("</script>", -1).length - 1);
        assertTrue(model.read("p-evaluations.csv").contains("status 1 (failed-1): =cmd|"));
    }
}
