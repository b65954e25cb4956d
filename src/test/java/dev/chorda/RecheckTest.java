package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.run.Plan;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Old values are checked before a run builds on them. */
class RecheckTest {
    private static final Solver AUTO = Auto.builder().build();

    private final List<double[]> called = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();
    private Path file;

    @BeforeEach
    void nameTheFile(@TempDir Path directory) {
        file = directory.resolve("study.journal");
    }

    private Journal journal() {
        return Journal.at(file).onWarmStart(notices::add);
    }

    private Result run(Problem problem, Journal journal, int budget) {
        called.clear();
        notices.clear();
        return AUTO.minimize(
                problem,
                RunOptions.builder().journal(journal).maxEvaluations(budget).build());
    }

    private Result run(Problem problem) {
        return run(problem, journal(), 200);
    }

    private Problem.Builder onALine(Function<double[], double[]> function) {
        return Problem.builder()
                .names("x")
                .start(5)
                .bounds(new double[] {1}, new double[] {10})
                .outputs(x -> {
                    called.add(x);
                    return function.apply(x);
                });
    }

    /** The thinnest bar that bears a load has x = load / 800. */
    private Problem bar(double load, DoubleSupplier clock) {
        return onALine(x -> new double[] {load / x[0], clock.getAsDouble()})
                .output("stress")
                .output("clock")
                .minimize("x")
                .limit("stress", "stress", Double.NEGATIVE_INFINITY, 800)
                .build();
    }

    private Problem bar(double load) {
        return bar(load, () -> 0);
    }

    private Problem curve(DoubleUnaryOperator function) {
        return onALine(x -> new double[] {function.applyAsDouble(x[0])})
                .output("f")
                .minimize("f")
                .build();
    }

    private Problem bowl() {
        return curve(x -> (x - 3) * (x - 3) + 1);
    }

    private int add(Problem problem, double[]... rows) {
        notices.clear();
        return journal()
                .add(
                        problem,
                        Stream.of(rows).map(row -> Arrays.copyOf(row, 1)).toList(),
                        Stream.of(rows)
                                .map(row -> Arrays.copyOfRange(row, 1, row.length))
                                .toList());
    }

    private static double[] row(double... pointAndOutputs) {
        return pointAndOutputs;
    }

    @Test
    void anUnchangedFunctionCostsOneCallAndLeavesTheFileAsItIs() throws IOException {
        Result first = run(bar(3000));
        byte[] written = Files.readAllBytes(file);
        assertEquals(first.toString(), run(bar(3000)).toString());
        assertEquals(1, called.size());
        assertEquals(3.75, called.get(0)[0], 1e-4);
        assertArrayEquals(written, Files.readAllBytes(file));
        run(bar(3000), journal().trusting(), 200);
        assertEquals(List.of(), called);
    }

    @ParameterizedTest
    @ValueSource(doubles = {6000, 1500, 3000.1})
    void anEditedFunctionGetsItsOwnAnswerAndNothingIsDeleted(double load) throws IOException {
        run(bar(3000));
        String written = Files.readString(file);
        Result edited = run(bar(load));
        assertEquals(load / 800, edited.value(), 2e-5);
        assertTrue(edited.hasConverged() && edited.isFeasible(), edited::toString);
        assertTrue(notices.get(0).contains("now gives stress = "), notices::toString);
        assertTrue(Files.readString(file).startsWith(written));
        assertEquals(edited.toString(), run(bar(load)).toString());
        assertEquals(1, called.size());
    }

    @Test
    void anOutputThatNoFormulaReadsContradictsNothingAndIsTodays() {
        Result first = run(bar(3000, () -> 1));
        Result second = run(bar(3000, () -> 2));
        assertEquals(1, called.size());
        assertEquals(first.evaluations(), second.evaluations());
        assertArrayEquals(called.get(0), second.point());
        assertEquals(2, second.answer().output("clock")[0]);
    }

    @Test
    void aCutAnywhereAfterAnEditEndsWithTheSameBits() throws IOException {
        run(bar(3000));
        int before = (int) Files.size(file);
        Result unbroken = run(bar(6000));
        byte[] whole = Files.readAllBytes(file);
        for (int length = before; length < whole.length; length += 23) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertEquals(unbroken.toString(), run(bar(6000)).toString());
            assertArrayEquals(whole, Files.readAllBytes(file));
        }
    }

    @Test
    void anInterruptedCheckGivesNoOldAnswer() {
        run(bowl());
        Result result = run(curve(x -> {
            Thread.currentThread().interrupt();
            return Double.NaN;
        }));
        assertTrue(Thread.interrupted());
        assertEquals(Termination.INTERRUPTED, result.termination());
        assertTrue(result.answer().failed());
    }

    @Test
    void anOutageCostsTheJournalNothing() throws IOException {
        Result first = run(bowl());
        byte[] written = Files.readAllBytes(file);
        assertThrows(StartFailedException.class, () -> run(curve(x -> Double.NaN)));
        assertArrayEquals(written, Files.readAllBytes(file));
        assertEquals(first.toString(), run(bowl()).toString());
    }

    @Test
    void aDesignThatNowFailsIsNoAnswer() {
        run(bowl());
        Result walled = run(curve(x -> x < 4 ? Double.NaN : (x - 3) * (x - 3) + 1));
        assertEquals(4, walled.point()[0], 0.05);
        assertTrue(walled.point()[0] >= 4);
    }

    @Test
    void aMendedCrashKeepsItsEvaluationsAndIsSearchedPast() {
        run(curve(x -> x < 4 ? Double.NaN : (x - 3) * (x - 3) + 1), journal().watching("model", "1"), 500);
        Result mended = run(bowl(), journal().watching("model", "2"), 500);
        assertEquals(3, mended.point()[0], 1e-4);
        assertTrue(notices.stream().noneMatch(notice -> notice.contains("aside")), notices::toString);
    }

    @Test
    void aSlipInAnImportCostsOnlyItsRow() {
        double[][] table = {row(7, -17), row(4, 2), row(9, 37)};
        assertEquals(3, add(bowl(), table));
        Result result = run(bowl());
        assertEquals(3, result.point()[0], 1e-4);
        assertEquals(1, result.value(), 1e-8);
        List<Double> standing = new ArrayList<>();
        journal().forEach(bowl(), (entry, evaluation) -> standing.add(evaluation.value()));
        assertTrue(standing.containsAll(List.of(17.0, 2.0, 37.0)) && !standing.contains(-17.0), standing::toString);
        assertEquals(0, add(bowl(), table));
        assertEquals(result.toString(), run(bowl()).toString());
    }

    @Test
    void anImportOfAnotherModelIsSetAsideWholeAndTheRunsBeforeItStand() {
        Result own = run(bowl());
        add(
                bowl(),
                IntStream.rangeClosed(1, 30)
                        .mapToObj(k -> row(1.01 + k / 4.0, -k))
                        .toArray(double[][]::new));
        Result result = run(bowl(), journal(), 1);
        assertEquals(own.value(), result.value(), 1e-12);
        assertTrue(called.size() <= 8, "calls: " + called.size());
    }

    @Test
    void aCorrectedRowIsNamedAndStands() {
        add(bowl(), row(7, -17), row(4, 2));
        assertEquals(1, add(bowl(), row(7, 17), row(4, 2)));
        assertEquals(
                List.of("the import contradicts evaluation 1 of run 1 at (x = 7.0); the later values stand"), notices);
        assertEquals(
                2,
                AUTO.recall(bowl(), RunOptions.builder().journal(file).build()).value());
        assertEquals(1, add(bowl(), row(7, -17)));
    }

    @Test
    void aRoundedRowStandsButTheAnswerHasTheFunctionsOwnValue() {
        add(bowl(), row(3.11, 1.0), row(4.3, 2.7), row(8, 26));
        Result result = run(bowl(), journal(), 1);
        assertEquals(2, called.size());
        assertEquals((result.point()[0] - 3) * (result.point()[0] - 3) + 1, result.value());
        assertTrue(notices.stream().noneMatch(notice -> notice.contains("aside")), notices::toString);
    }

    @Test
    void anImportedMemberOfAFrontIsRunOnce() {
        Problem tradeOff = onALine(x -> new double[] {x[0], 10 / x[0]})
                .output("a")
                .output("b")
                .minimize("a")
                .minimize("b")
                .build();
        add(tradeOff, row(1, 1, 10), row(2, 2, 5), row(4, 4, 2.5), row(8, 8, 0.125));
        Result result = run(tradeOff, journal(), 12);
        assertTrue(result.evaluations() <= 12 && result.front().size() >= 4, result::toString);
        result.front().forEach(member -> assertEquals(10 / member.point()[0], member.objectives()[1]));
        run(tradeOff, journal(), 12);
        assertEquals(1, called.size());
    }

    /** Counts the seeds for which a random function's past is set aside, after it has moved by so many deviations. */
    private int rejections(ToDoubleFunction<Random> noise, double shift, int seeds) throws IOException {
        int rejections = 0;
        for (int seed = 0; seed < seeds; seed++) {
            Files.deleteIfExists(file);
            Random random = new Random(31L * seed + 7);
            run(curve(x -> Math.rint((x - 3) * (x - 3)) + noise.applyAsDouble(random)), journal(), 40);
            run(curve(x -> Math.rint((x - 3) * (x - 3)) + noise.applyAsDouble(random) + shift), journal(), 40);
            rejections += notices.stream().anyMatch(notice -> notice.contains("aside")) ? 1 : 0;
        }
        return rejections;
    }

    @Test
    void aRandomFunctionIsToldFromAChangedOne() throws IOException {
        int seeds = Integer.getInteger("seeds", 30);
        assertTrue(rejections(Random::nextGaussian, 0, seeds) <= seeds / 30);
        assertTrue(rejections(random -> Math.rint(2 * random.nextGaussian()), 0, seeds) <= seeds / 30);
        assertTrue(rejections(random -> StrictMath.log(random.nextDouble()), 0, seeds) <= seeds / 30);
        assertTrue(rejections(Random::nextGaussian, 20, seeds) >= seeds - seeds / 30);
    }

    @Test
    void askingAndTellingRunNoCheck() {
        run(bowl(), journal(), 3);
        called.clear();
        try (AskTell run =
                AskTell.start(AUTO, bowl(), RunOptions.builder().journal(file).build())) {
            assertEquals(4, run.ask().get(0).number());
        }
        assertEquals(List.of(), called);
    }

    /** On the floor of a narrow valley, a look around the best design finds no way down. */
    @Test
    void aRunThatAnEarlierReleaseLeftUnfinishedIsNotCalledConverged() throws IOException {
        Problem narrow = Problem.builder()
                .start(-1.2, 1)
                .objective(x -> 1e6 * (x[1] - x[0] * x[0]) * (x[1] - x[0] * x[0]) + (1 - x[0]) * (1 - x[0]))
                .build();
        Solver earlier = new Solver() {
            @Override
            public String name() {
                return AUTO.name();
            }

            @Override
            int revision() {
                return 0;
            }

            @Override
            Plan plan() {
                return AUTO.plan();
            }
        };
        Result whole = earlier.minimize(
                narrow, RunOptions.builder().journal(file).maxEvaluations(3000).build());
        List<String> lines = Files.readAllLines(file);
        for (int cut = 30; cut < lines.size(); cut += lines.size() / 12) {
            Files.write(file, lines.subList(0, cut));
            Result resumed = run(narrow, journal(), cut + 5);
            assertTrue(!resumed.hasConverged() || resumed.value() < whole.value() + 1e-6, resumed::toString);
        }
    }
}
