package dev.chorda.testproblems;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Auto;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The engineering designs as simulators that print the objective and the constraints with unlike numbers of digits. */
class PrintedDesignsTest {
    private static double printed(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
                : value;
    }

    private static double[] plusOne(double[] values) {
        return Arrays.stream(values).map(value -> value + 1).toArray();
    }

    @ParameterizedTest
    @CsvSource({"3, 3", "4, 7", "4, 17", "7, 3", "17, 4"})
    void endFeasibleAndNearTheOptimum(int objectiveDigits, int constraintDigits) {
        for (TestProblem design : Engineering.problems()) {
            for (int seed = 1; seed <= 10; seed++) {
                Random random = new Random(seed);
                double[] start = design.start();
                Arrays.setAll(start, i -> start[i] * (0.7 + 0.6 * random.nextDouble()));
                Arrays.setAll(start, i -> Math.max(design.lower()[i], Math.min(design.upper()[i], start[i])));
                Problem problem = Problem.builder()
                        .simulation(
                                x -> {
                                    double[] ratios = plusOne(design.constraints(x));
                                    double[] outputs = new double[1 + ratios.length];
                                    Arrays.setAll(
                                            outputs,
                                            k -> k == 0
                                                    ? printed(design.value(x), objectiveDigits)
                                                    : printed(ratios[k - 1], constraintDigits));
                                    return outputs;
                                },
                                plusOne(design.constraintLower()),
                                plusOne(design.constraintUpper()))
                        .bounds(design.lower(), design.upper())
                        .start(start)
                        .build();
                RunOptions options = RunOptions.builder()
                        .seed(seed)
                        .maxEvaluations(500L * start.length)
                        .build();
                Result result = Auto.builder().build().minimize(problem, options);

                String run = design.id() + ", seed " + seed;
                assertTrue(result.isFeasible(), run);
                assertEquals(
                        0, design.violation(result.point()), 2 * StrictMath.pow(10, 1 - constraintDigits) + 2e-6, run);
                assertEquals(
                        1, design.value(result.point()) / design.optimalValue().orElseThrow(), 0.05, run);
            }
        }
    }
}
