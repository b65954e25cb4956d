package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalTest {
    private static final Solver SEARCH = new BatchSearch("search", 0.5);

    /** A run that builds on old values first calls the function at their best design. */
    private static final int CHECK = 1;

    private final AtomicInteger calls = new AtomicInteger();
    private Path file;

    @BeforeEach
    void nameTheFile(@TempDir Path directory) {
        file = directory.resolve("run.journal");
    }

    private Problem.Builder bowl() {
        return Problem.builder().start(1, 2).objective(x -> {
            calls.incrementAndGet();
            return x[0] > 1.5 ? Double.NaN : x[0] * x[0] + x[1] * x[1];
        });
    }

    private RunOptions.Builder journaled() {
        return RunOptions.builder().journal(file);
    }

    private Result run(RunOptions.Builder options) {
        calls.set(0);
        return SEARCH.minimize(bowl().build(), options.build());
    }

    @Test
    void aCrashAtAnyByteCostsOnlyWhatWasNotWritten() throws IOException {
        Result unbroken = run(journaled().maxEvaluations(12));
        byte[] whole = Files.readAllBytes(file);
        for (int length = 0; length <= whole.length; length += length < 20 ? 1 : 7) {
            Files.write(file, Arrays.copyOf(whole, length));
            long kept = Pattern.compile("->.*\n")
                    .matcher(Files.readString(file))
                    .results()
                    .count();
            assertEquals(
                    unbroken.toString(), run(journaled().maxEvaluations(12)).toString());
            assertEquals(12 - kept + (kept > 0 ? CHECK : 0), calls.get());
            assertTrue(kept == 0 || Arrays.equals(whole, Files.readAllBytes(file)));
        }
    }

    @Test
    void goesOnFromABatchThatFinishedOutOfOrderAndWithAHole() throws IOException {
        Result unbroken = run(journaled());
        List<String> lines = Files.readAllLines(file);
        int second = lines.size() - (int) unbroken.evaluations() + 1;
        List<String> broken = new ArrayList<>(lines.subList(0, second));
        broken.addAll(List.of(lines.get(second + 4), lines.get(second + 2), lines.get(second)));
        Files.write(file, broken);
        run(journaled().maxEvaluations(4));
        assertEquals(CHECK + 1, calls.get());
        assertEquals(unbroken.toString(), run(journaled()).toString());
        assertEquals(CHECK + unbroken.evaluations() - 5, calls.get());
        run(journaled());
        assertEquals(CHECK, calls.get());
    }

    @Test
    void damageAnotherProblemOrASecondRunLeaveTheFileWhole() throws IOException {
        run(journaled());
        String sound = Files.readString(file);
        assertRefused("damaged at line 13", sound.replace("\n3 ", "\n3 1"), () -> run(journaled()));
        assertRefused("other kind of file", "my notes", () -> run(journaled()));
        assertRefused("later format", sound.replace("journal 3", "journal 12"), () -> run(journaled()));
        assertRefused(
                "there are now 3",
                sound,
                () -> SEARCH.minimize(bowl().start(1, 3, 4).build(), journaled().build()));
        assertRefused(
                "residuals and 0",
                sound,
                () -> SEARCH.minimize(
                        bowl().residuals(x -> x).build(), journaled().build()));
        assertRefused(
                "'mesh 2'",
                sound,
                () -> run(RunOptions.builder().journal(Journal.at(file).describing("mesh 2"))));

        assertRefused("in use", sound, () -> run(journaled().onEvaluation(evaluation -> run(journaled()))));
    }

    private void assertRefused(String cause, String content, Runnable run) throws IOException {
        Files.writeString(file, content);
        String message = assertThrows(JournalException.class, run::run).getMessage();
        assertTrue(message.contains(cause), message);
        assertEquals(content, Files.readString(file));
    }

    @Test
    void anotherMethodStartsWarmAndCanItselfBeResumed() {
        Result first = run(journaled());
        List<String> notices = new ArrayList<>();
        List<Evaluation> seen = new ArrayList<>();
        RunOptions options = RunOptions.builder()
                .journal(Journal.at(file).onWarmStart(notices::add))
                .onEvaluation(seen::add)
                .build();
        Result second = new BatchSearch("other", 0.5).minimize(bowl().build(), options);
        assertTrue(second.value() <= first.value());
        assertEquals(second.evaluations(), seen.size());
        calls.set(0);
        assertEquals(
                second.toString(),
                new BatchSearch("other", 0.5).minimize(bowl().build(), options).toString());
        assertEquals(CHECK, calls.get());
        assertEquals(1, notices.size());
        List<Journal.Entry> entries = new ArrayList<>();
        Journal.at(file).forEach(entries::add);
        assertEquals(
                second.evaluations(),
                entries.stream().filter(entry -> entry.run() == 2).count());
    }

    @Test
    void aChangedProblemAnswersWithinItsNewBounds() {
        run(journaled());
        Problem narrower =
                bowl().bounds(new double[] {0.9, 1.9}, new double[] {1.2, 3}).build();
        Result result = SEARCH.minimize(narrower, journaled().build());
        assertArrayEquals(new double[] {0.9, 1.9}, result.point(), 0.05);
    }

    @Test
    void aStartThatFailedIsTriedAgainOnceTheFunctionIsMended() {
        assertThrows(
                StartFailedException.class,
                () -> SEARCH.minimize(
                        bowl().objective(x -> Double.NaN).build(), journaled().build()));
        assertEquals(run(RunOptions.builder()).toString(), run(journaled()).toString());
    }

    @Test
    void anExceptionThatEndsTheRunIsNotKeptAsAResult() {
        Problem throwing = bowl().objective(x -> {
                    throw new ArithmeticException();
                })
                .build();
        assertThrows(
                ArithmeticException.class,
                () -> SEARCH.minimize(throwing, journaled().build()));
        assertEquals(run(journaled()).evaluations(), calls.get());
    }

    @Test
    void goesOnAfterAWindowsEditorHasSavedIt() throws IOException {
        run(journaled().maxEvaluations(8));
        Files.writeString(file, "\uFEFF" + Files.readString(file).replace("\n", "\r\n"));
        String resumed = run(journaled().maxEvaluations(12)).toString();
        assertEquals(CHECK + 4, calls.get());
        assertEquals(run(RunOptions.builder().maxEvaluations(12)).toString(), resumed);
    }

    @Test
    void aResultOfTheWrongLengthIsNotKept() {
        Problem.Builder fit = Problem.builder().start(1, 2);
        Problem faulty = fit.residuals(x -> x[0] == 1 ? x : new double[] {0}).build();
        assertThrows(
                IllegalArgumentException.class,
                () -> SEARCH.minimize(faulty, journaled().build()));
        Problem mended = fit.residuals(x -> x).build();
        assertEquals(
                SEARCH.minimize(mended).toString(),
                SEARCH.minimize(mended, journaled().build()).toString());
    }

    @Test
    void anEntryGivesBackItsRunsDescription() {
        Journal journal = Journal.at(file).describing("mesh\t3").describing("minimize residuals");
        run(RunOptions.builder().maxEvaluations(1).journal(journal));
        List<Journal.Entry> entries = new ArrayList<>();
        journal.forEach(entries::add);
        assertEquals(List.of("mesh 3", "minimize residuals"), entries.get(0).description());
        assertFalse(entries.get(0).hasResiduals());
    }
}
