package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random simulators, against problems whose means and quantiles are known exactly. */
class ChanceTest {
    private static final double NONE = Double.POSITIVE_INFINITY;
    private static final Solver AUTO = Auto.builder().build();

    /** Φ⁻¹(0.9). */
    private static final double NINETY = 1.2816;

    /** The mean delay is 4/a + 1/b, and scatters by a fifth. Within a mean delay of 3, the least mean cost is 3, at (2, 1). */
    static double[] line(double[] x, int seed) {
        SplittableRandom random = new SplittableRandom(seed);
        return new double[] {
            (x[0] + x[1]) * (1 + 0.05 * random.nextGaussian()),
            (4 / x[0] + 1 / x[1]) * (1 + 0.2 * random.nextGaussian())
        };
    }

    private static double meanDelay(double[] x) {
        return 4 / x[0] + 1 / x[1];
    }

    static Problem.Builder line(SeededFunction function) {
        return Problem.builder()
                .names("a", "b")
                .start(5, 5)
                .bounds(new double[] {0.3, 0.3}, new double[] {10, 10})
                .seededOutputs(function)
                .output("cost")
                .output("delay")
                .minimize("cost")
                .limit("delay", "delay", -NONE, 3);
    }

    static RunOptions.Builder budget(int evaluations) {
        return RunOptions.builder().maxEvaluations(evaluations);
    }

    private static Problem.Builder blindLine(int stream) {
        SplittableRandom seeds = new SplittableRandom(stream);
        return line(ChanceTest::line).outputs(x -> line(x, seeds.nextInt()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void meansAreMetCheaplyAndTheirErrorsCoverThem(boolean isSeeded) {
        int good = 0;
        int covered = 0;
        for (int run = 1; run <= 8; run++) {
            Result result = AUTO.minimize(
                    (isSeeded ? line(ChanceTest::line) : blindLine(run)).build(),
                    budget(300).seed(run).build());
            double[] x = result.point();
            assertTrue(!result.isFeasible() || meanDelay(x) < 3.06, result::toString);
            good += result.isFeasible() && meanDelay(x) <= 3 && x[0] + x[1] < 3.3 ? 1 : 0;
            covered += Math.abs(result.estimatedValue().orElseThrow() - x[0] - x[1])
                            <= 2 * result.standardError().orElseThrow()
                    ? 1
                    : 0;
        }
        assertTrue(good >= 7 && covered >= 7, good + " good, " + covered + " covered");
    }

    @Test
    void seedsAreSharedInTheSearchAndFreshAtTheAnswer() {
        List<Evaluation> all = new ArrayList<>();
        Result result = AUTO.minimize(
                line(ChanceTest::line).build(),
                budget(300).onEvaluation(all::add).build());
        Map<Integer, Long> uses = all.stream().collect(Collectors.groupingBy(Evaluation::seed, Collectors.counting()));
        List<Evaluation> own = all.stream()
                .filter(each -> Arrays.equals(each.point(), result.point()))
                .toList();
        Confirmation confirmation = result.confirmation().orElseThrow();

        assertTrue(uses.keySet().stream().allMatch(seed -> seed >= 1));
        assertTrue(uses.values().stream().filter(count -> count >= 4).count() >= 10);
        assertEquals(own.size(), confirmation.runs());
        assertTrue(own.stream().allMatch(each -> uses.get(each.seed()) == 1));
        assertEquals(
                own.stream().mapToDouble(Evaluation::value).average().orElseThrow(),
                result.estimatedValue().orElseThrow(),
                1e-12);
        assertEquals(
                own.stream().filter(each -> each.limit("delay")[0] <= 3).count() / (double) own.size(),
                confirmation.probability("delay").value());
        assertArrayEquals(line(result.point(), result.answer().seed()), result.outputs());
        assertEquals(
                0.2 * meanDelay(result.point()),
                confirmation.output("delay").get(0).deviation(),
                0.2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aProbabilityHoldsInThatShareOfTheRuns(boolean isSeeded) {
        double best = 3 * (1 + 0.2 * NINETY);
        int good = 0;
        for (int run = 1; run <= 3; run++) {
            Problem problem = (isSeeded ? line(ChanceTest::line) : blindLine(run))
                    .probability("delay", 0.9)
                    .build();
            Result result = AUTO.minimize(problem, budget(600).seed(run).build());
            double deviations = (3 / meanDelay(result.point()) - 1) / 0.2;
            assertTrue(!result.isFeasible() || deviations > NINETY - 0.1, result::toString);
            good += result.isFeasible() && result.point()[0] + result.point()[1] < 1.12 * best ? 1 : 0;
        }
        assertTrue(good >= 2, good + " good");
    }

    /** A shortage is exactly 0 in most runs, so that only the count of the others can steer. */
    @Test
    void aProbabilityOfNoShortageIsMet() {
        Problem problem = Problem.builder()
                .names("stock")
                .start(300)
                .bounds(new double[] {10}, new double[] {400})
                .seededOutputs((x, seed) ->
                        new double[] {Math.max(0, 100 + 20 * new SplittableRandom(seed).nextGaussian() - x[0])})
                .output("shortage")
                .minimize("stock")
                .limit("served", "shortage", -NONE, 0)
                .probability("served", 0.9)
                .build();
        for (int run = 1; run <= 3; run++) {
            Result result = AUTO.minimize(problem, budget(600).seed(run).build());
            assertTrue(result.isFeasible(), result::toString);
            assertEquals(100 + 20 * (NINETY + 0.4), result.point()[0], 20 * 0.5);
        }
    }

    @Test
    void countsCategoriesAndAMaximumAreChosenByTheirMeans() {
        double[] speeds = {1, 1.5, 1.1};
        Problem problem = Problem.builder()
                .names("servers", "kind")
                .start(20, 0)
                .bounds(new double[] {1, 0}, new double[] {30, 2})
                .integer(0)
                .categorical(1, 3)
                .seededOutputs((x, seed) -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    return new double[] {
                        50 - x[0] * (1 + x[1] / 10) + random.nextGaussian(),
                        10 / (x[0] * speeds[(int) x[1]]) * (1 + 0.1 * random.nextGaussian())
                    };
                })
                .output("profit")
                .output("load")
                .maximize("profit")
                .limit("load", "load", 0, 1)
                .build();
        Result result = AUTO.minimize(problem, budget(400).build());
        assertTrue(result.isFeasible(), result::toString);
        assertArrayEquals(new double[] {7, 1}, result.point());
        assertEquals(42.3, result.estimatedValue().orElseThrow(), 0.4);
    }

    /** The mean of |e| is 0.8 deviations, although the mean of e is 0. */
    @Test
    void aLimitOnAMaximumIsOnTheMeanOfThatMaximum() {
        Problem problem = Problem.builder()
                .names("effort")
                .start(5)
                .bounds(new double[] {0.1}, new double[] {10})
                .seededOutputs((x, seed) -> new double[] {new SplittableRandom(seed).nextGaussian() / x[0]})
                .output("error")
                .minimize("effort")
                .limit("accuracy", "abs(error)", -NONE, 0.4)
                .build();
        Result result = AUTO.minimize(problem, budget(600).build());
        assertTrue(result.isFeasible(), result::toString);
        assertEquals(2.2, result.point()[0], 0.25);
    }

    @Test
    void sharesThatMustSumToOneDoAtEveryRun() {
        List<Evaluation> all = new ArrayList<>();
        Problem problem = Problem.builder()
                .names("a", "b", "c")
                .start(0.8, 0.1, 0.1)
                .bounds(new double[3], new double[] {1, 1, 1})
                .seededOutputs((x, seed) -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    return new double[] {
                        IntStream.range(0, 3)
                                .mapToDouble(j -> (j + 1) * x[j] * x[j] * (1 + 0.3 * random.nextGaussian()))
                                .sum()
                    };
                })
                .output("risk")
                .minimize("risk")
                .limit("whole", "a + b + c", 1, 1)
                .build();
        Result result =
                AUTO.minimize(problem, budget(400).onEvaluation(all::add).build());
        assertTrue(result.isFeasible(), result::toString);
        assertArrayEquals(new double[] {6 / 11.0, 3 / 11.0, 2 / 11.0}, result.point(), 0.05);
        all.forEach(each -> assertEquals(1, each.limit("whole")[0], 1e-12));
    }

    @Test
    void anEqualityIsMetWithinItsStandardError() {
        Problem problem = Problem.builder()
                .names("a", "b")
                .start(5, 5)
                .bounds(new double[] {0.3, 0.3}, new double[] {10, 10})
                .seededOutputs(ChanceTest::line)
                .output("cost")
                .output("delay")
                .minimize("cost")
                .limit("delay", "delay", 3, 3)
                .build();
        Result result = AUTO.minimize(problem, budget(400).build());
        assertTrue(result.isFeasible(), result::toString);
        assertEquals(3, meanDelay(result.point()), 0.12);
    }

    @Test
    void runsThatFailAtRandomAreLeftOutOfTheMeans() {
        Result result = AUTO.minimize(
                line((x, seed) -> seed % 10 == 3 ? new double[0] : line(x, seed))
                        .build(),
                budget(400).build());
        assertTrue(result.isFeasible() && result.failures() > 10, result::toString);
        assertEquals(3.15, result.point()[0] + result.point()[1], 0.15);
    }

    @Test
    void aLimitThatCannotHoldIsNamed() {
        Result result = AUTO.minimize(
                line((x, seed) -> new double[] {x[0], 3 + line(x, seed)[1]}).build(),
                budget(300).build());
        assertFalse(result.isFeasible());
        assertTrue(result.message().contains("'delay' is not shown to hold"), result.message());
    }

    @Test
    void aRunThatIsCutBeforeItsConfirmationClaimsNothing() {
        Result result = AUTO.minimize(
                line(ChanceTest::line).build(),
                budget(300).stopWhen(progress -> progress.evaluations() >= 60).build());
        assertFalse(result.isFeasible());
        assertTrue(result.confirmation().isEmpty() && result.message().contains("not yet confirmed"), result.message());
    }

    @Test
    void everyBudgetGivesAResultAndIsKept() {
        for (int evaluations = 1; evaluations <= 60; evaluations += 1 + evaluations / 10) {
            Result result = AUTO.minimize(
                    line(ChanceTest::line).build(), budget(evaluations).build());
            assertEquals(Termination.BUDGET_SPENT, result.termination());
            assertTrue(
                    result.evaluations() <= evaluations && (!result.isFeasible() || meanDelay(result.point()) < 3.2),
                    result::toString);
        }
    }

    @Test
    void withoutABudgetItEndsByItself() {
        Result result = AUTO.minimize(line(ChanceTest::line).build());
        assertTrue(result.isFeasible() && result.evaluations() <= 1500, result::toString);
        assertEquals(3.05, result.point()[0] + result.point()[1], 0.06);
    }

    private static void assertRefused(String cause, Problem.Builder problem, int budget, int mostCalls) {
        AtomicInteger calls = new AtomicInteger();
        String message = assertThrows(
                        IllegalArgumentException.class,
                        () -> AUTO.minimize(
                                problem.build(),
                                budget(budget)
                                        .onEvaluation(each -> calls.incrementAndGet())
                                        .build()))
                .getMessage();
        assertTrue(message.contains(cause) && calls.get() <= mostCalls, message + " after " + calls);
    }

    @Test
    void badInputGetsItsCause() {
        SplittableRandom clock = new SplittableRandom(1);
        assertRefused("same results for different ones", line((x, seed) -> line(x, 42)), 300, 4);
        assertRefused("gave different results", line((x, seed) -> line(x, clock.nextInt())), 300, 4);
        assertRefused(
                "same results for different ones",
                line((x, seed) -> new double[] {x[0] + x[1], meanDelay(x)}),
                300,
                60);
        assertRefused(
                "nothing random",
                line(ChanceTest::line).outputs(x -> line(x, 42)).probability("delay", 0.9),
                300,
                2);
        assertRefused(
                "nothing random",
                line(ChanceTest::line).limit("room", "a + b", 0, 9).probability("room", 0.9),
                300,
                0);
        assertRefused("a budget of at least 598 runs", line(ChanceTest::line).probability("delay", 0.99), 300, 0);
        assertRefused(
                "give the limit a range",
                line(ChanceTest::line).limit("set", "cost", 4, 4).probability("set", 0.9),
                300,
                0);
        assertRefused("one objective", line(ChanceTest::line).minimize("delay"), 300, 0);
        assertThrows(
                IllegalArgumentException.class, () -> line(ChanceTest::line).probability("delay", 95));
        assertThrows(
                IllegalArgumentException.class, () -> line(ChanceTest::line).probability("wait", 0.9));
        assertThrows(
                IllegalArgumentException.class,
                () -> ModelSqp.builder()
                        .build()
                        .check(line(ChanceTest::line).probability("delay", 0.9).build()));
    }
}
