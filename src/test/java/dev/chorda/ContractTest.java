package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What an answer promises, checked against an outside record of the calls, for every method on {@link Planted} problems.
 * The long sweep is {@code mvn test -Dquick -pl src -Dtest=ContractTest -Druns=10000}.
 */
class ContractTest {
    private static final int RUNS = Integer.getInteger("runs", 400);
    private static final int FIRST = Integer.getInteger("first", 0);

    /** The methods that take everything get most of the runs. */
    static final List<String> METHODS = Stream.concat(
                    Solvers.names().stream(), Stream.of("auto", "auto", "auto", "model-sqp"))
            .toList();

    private final List<String> broken = new ArrayList<>();
    private final List<String> falseClaims = new ArrayList<>();
    private final List<String> givenUp = new ArrayList<>();
    private final List<Double> scores = new ArrayList<>();
    private int claims;
    private int randomLimits;
    private int randomMisses;

    @Test
    void everyAnswerKeepsItsPromises() {
        assertTrue(Run.class.desiredAssertionStatus());
        IntStream.range(FIRST, FIRST + RUNS).forEach(seed -> new Trial(seed).run());
        double[] z = scores.stream()
                .mapToDouble(score -> Vectors.clamp(score, -5, 5))
                .toArray();
        double covered = Arrays.stream(z).filter(score -> Math.abs(score) <= 3).count() / (double) z.length;
        Stream.of(broken, falseClaims, givenUp).flatMap(List::stream).forEach(System.out::println);
        System.out.printf(
                Locale.ROOT,
                "%d runs: %d broken rules; %d false of %d claims of a minimum; %d false claims of infeasibility; %d of %d random limits broken in the mean; %d estimates with a bias of %.2f errors, %.3f within three%n",
                RUNS,
                broken.size(),
                falseClaims.size(),
                claims,
                givenUp.size(),
                randomMisses,
                randomLimits,
                z.length,
                Vectors.mean(z),
                covered);
        assertEquals(0, broken.size(), "broken rules");
        assertTrue(falseClaims.size() <= 3 * RUNS / 10_000, "false claims of a minimum");
        assertTrue(claims > RUNS / 2, "too few claims to mean anything");
        assertTrue(givenUp.size() <= RUNS / 200, "false claims of infeasibility");
        assertTrue(randomMisses <= 1 + randomLimits / 100, "random limits that are broken in the mean");
        assertTrue(Math.abs(Vectors.mean(z)) < 0.5 && covered > 0.93, "biased estimates");
    }

    static boolean takes(String method, Planted.Feature feature) {
        return switch (feature) {
            case LIMITS, EQUALITY ->
                Set.of("auto", "cma-es", "global", "bayes", "pareto", "model-sqp", "fd-sqp")
                        .contains(method);
            case CHEAP_LIMIT -> method.equals("fibo") || takes(method, Planted.Feature.LIMITS);
            case INTEGERS -> !method.equals("fd-sqp") && takes(method, Planted.Feature.LIMITS);
            case ROUND_VALUES -> !method.equals("pareto") && takes(method, Planted.Feature.INTEGERS);
            case TRADE_OFF -> Set.of("auto", "bayes", "pareto").contains(method);
            case RESIDUALS ->
                Set.of("auto", "bayes", "model-sqp", "gauss-newton", "fd-lm").contains(method);
            default -> true;
        };
    }

    private final class Trial {
        private final int seed;
        private final String method;
        private final Planted planted;
        private final boolean isRandom;
        private Result result;

        Trial(int seed) {
            this.seed = seed;
            method = METHODS.get(seed % METHODS.size());
            planted = new Planted(
                    new Random(seed * 0x9E3779B97F4A7C15L), feature -> takes(method, feature), method.equals("bayes"));
            isRandom = planted.has(Planted.Feature.RANDOM);
        }

        void run() {
            int budget = (planted.has(Planted.Feature.CUT_SHORT) ? 8 + seed % 31 : 150) * (planted.n + 1);
            RunOptions.Builder options = RunOptions.builder().seed(seed).maxEvaluations(budget);
            boolean isParallel = planted.has(Planted.Feature.BATCHES);
            boolean isBusy = isParallel && seed / METHODS.size() % 3 != 0;
            if (isBusy) {
                options.backend(new Clock(seed)).keepBusy(2 + seed % 15);
            }
            try {
                result = Solvers.named(method, isParallel && !isBusy ? 8 : 1)
                        .minimize(planted.problem(), options.build());
            } catch (RuntimeException | AssertionError e) {
                require(
                        e instanceof StartFailedException
                                && planted.calls.stream().allMatch(Planted.Call::failed),
                        e + " at " + e.getStackTrace()[0]);
                return;
            }
            List<Evaluation> members = Stream.concat(result.front().stream(), result.minima().stream())
                    .toList();
            members.forEach(this::wasRun);
            members.forEach(this::meetsItsLimits);
            if (result.isFeasible() || !result.answer().failed()) {
                wasRun(result.answer());
            }
            if (result.isFeasible()) {
                meetsItsLimits(result.answer());
            }
            valuesAreValues();
            verdictIsTrue();
            if (isRandom
                    && planted.goals == 1
                    && result.estimatedValue().isPresent()
                    && !planted.has(Planted.Feature.PRINTED)) {
                scores.add((result.estimatedValue().getAsDouble() - planted.truth(result.point())[0])
                        / result.standardError().orElseThrow());
            }
        }

        private List<Planted.Call> callsAt(Evaluation evaluation) {
            double[] point = evaluation.point();
            return planted.calls.stream()
                    .filter(call -> Arrays.equals(call.point(), point))
                    .toList();
        }

        private void wasRun(Evaluation evaluation) {
            require(
                    callsAt(evaluation).stream().anyMatch(call -> Arrays.equals(call.outputs(), evaluation.outputs())),
                    "not run: " + evaluation);
            require(
                    planted.has(Planted.Feature.RESIDUALS)
                            || evaluation.value() == evaluation.outputs()[0],
                    "another value: " + evaluation);
        }

        private void meetsItsLimits(Evaluation evaluation) {
            require(planted.cheapLimit(evaluation.point()) <= 1e-5, "breaks the cheap limit: " + evaluation);
            for (int row = 0; row < planted.upper.length; row++) {
                int k = planted.goals + row;
                List<Planted.Call> calls = callsAt(evaluation);
                double mean = Vectors.mean(
                        calls.stream().mapToDouble(call -> call.outputs()[k]).toArray());
                double error = isRandom ? planted.levels[k] / Math.sqrt(calls.size()) : 0;
                double limit = planted.upper[row];
                double size = Math.abs(limit) + 10 * planted.sizes[k];
                double digit = planted.has(Planted.Feature.PRINTED) ? 1e-4 * Math.abs(limit) : 0;
                if (planted.lower[row] == limit) {
                    require(
                            Math.abs(mean - limit) <= 1e-6 * size + digit / 2 + 8 * error,
                            "misses the equality: " + evaluation);
                    continue;
                }
                require(mean <= limit + 1e-6 * size, "breaks limit " + row + ": " + evaluation);
                if (isRandom) {
                    double excess = planted.truth(evaluation.point())[k] - limit - 1e-6 * size - digit;
                    require(excess <= 3 * error, "breaks limit " + row + " in the mean: " + evaluation);
                    randomLimits++;
                    randomMisses += excess > 0 ? 1 : 0;
                }
            }
        }

        private void valuesAreValues() {
            // A huge number is a failure only beside ordinary ones.
            boolean beganInWall = planted.calls.stream()
                    .filter(call -> Vectors.isFinite(call.outputs()))
                    .findFirst()
                    .orElseThrow()
                    .failed();
            require(
                    beganInWall
                            || result.failures()
                                    == planted.calls.stream()
                                            .filter(Planted.Call::failed)
                                            .count(),
                    "miscounts the failures");
            require(!result.message().matches(".*(no effect|is flat).*"), "denies an effect");
            boolean isExact = Collections.disjoint(
                    planted.features, List.of(Planted.Feature.RANDOM, Planted.Feature.ROUGH, Planted.Feature.PRINTED));
            if (isExact && !planted.has(Planted.Feature.RESIDUALS)) {
                require(
                        result.noiseLevel().orElse(0) < 1e-9 * planted.sizes[0],
                        "finds noise of " + result.noiseLevel());
                double lowest = planted.calls.stream()
                        .filter(this::isPlainlyFeasible)
                        .mapToDouble(call -> call.outputs()[0])
                        .min()
                        .orElse(Double.NaN);
                require(Double.isNaN(lowest) || result.isFeasible(), "overlooks a feasible point");
                double answer = result.front().isEmpty()
                        ? result.value()
                        : result.front().get(0).value();
                require(!(lowest < answer - 1e-4 * planted.sizes[0]), "overlooks the value " + lowest);
            }
        }

        private boolean isPlainlyFeasible(Planted.Call call) {
            return !call.failed()
                    && planted.cheapLimit(call.point()) <= 0
                    && IntStream.range(0, planted.upper.length)
                            .allMatch(row -> planted.lower[row] <= call.outputs()[planted.goals + row]
                                    && call.outputs()[planted.goals + row] <= planted.upper[row]);
        }

        /** A claim is false if it leaves a thousandth of the start's gap, and more than the noise excuses. */
        private void verdictIsTrue() {
            require(!result.hasConverged() || result.isFeasible(), "converged, but not feasible");
            if (planted.has(Planted.Feature.TRADE_OFF)) {
                require(result.isFeasible() != result.front().isEmpty(), "disagrees with its front");
            } else if (result.hasConverged()) {
                double noise = (planted.has(Planted.Feature.RESIDUALS) ? 2 : 1) * planted.levels[0] / planted.sizes[0]
                        + (planted.has(Planted.Feature.PRINTED) ? 3e-4 : 0);
                double gap = planted.gap(result.point());
                claims++;
                if (gap > Math.max(1e-3 * Math.max(1, planted.gap(planted.start())), 10 * noise * (1 + planted.n))) {
                    falseClaims.add(describe("false claim, with a gap of " + gap + " under noise of " + noise));
                }
            }
            if (result.termination() == Termination.INFEASIBLE) {
                givenUp.add(describe("falsely infeasible"));
            }
        }

        private void require(boolean holds, String fault) {
            if (!holds && (broken.isEmpty() || !broken.get(broken.size() - 1).startsWith(seed + " "))) {
                broken.add(describe(fault));
            }
        }

        private String describe(String fault) {
            return seed + " " + method + " " + planted.features + " " + fault
                    + (result == null ? "" : " after " + result.evaluations() + ": " + result.message());
        }
    }
}
