package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CmaEsTest {
    private static final Solver DEFAULT = CmaEs.builder().build();

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void discreteCoordinatesDoNotFreeze(int seed) {
        // The integers matter so little that they feel no selection until the rest have converged.
        Problem.Builder problem = Problem.builder().start(new double[8]).objective(x -> {
            double sum = 0;
            for (int i = 0; i < 4; i++) {
                assertEquals(Math.rint(x[i]), x[i]);
                sum += 1e-4 * (x[i] - 3) * (x[i] - 3) + 1e3 * (x[4 + i] - 0.3) * (x[4 + i] - 0.3);
            }
            return sum;
        });
        for (int i = 0; i < 4; i++) {
            problem.integer(i);
        }
        Result result = CmaEs.builder()
                .maxRestarts(0)
                .firstSteps(0.01, 0.01, 0.01, 0.01, 1, 1, 1, 1)
                .build()
                .minimize(problem.build(), RunOptions.builder().seed(seed).build());
        assertArrayEquals(new double[] {3, 3, 3, 3, 0.3, 0.3, 0.3, 0.3}, result.point(), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void integersThatAreBestOnABoundCostNoMore(int seed) {
        double[] best = {0, 0, 3, 3, 3, 3, 3, 3, 3, 3};
        Problem.Builder problem = Problem.builder()
                .objective(x -> Vectors.square(Vectors.norm(Vectors.plus(x, -1, best))))
                .start(Vectors.filled(10, 5))
                .bounds(new double[10], Vectors.filled(10, 10));
        IntStream.range(0, 8).forEach(problem::integer);
        Result result = DEFAULT.minimize(
                problem.build(),
                RunOptions.builder()
                        .seed(seed)
                        .targetValue(1e-8)
                        .maxEvaluations(1800)
                        .build());
        assertEquals(Termination.TARGET_REACHED, result.termination());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void restartsSpanTheBox(int seed) {
        Result result = DEFAULT.minimize(
                GlobalTest.twoWells().build(),
                RunOptions.builder().seed(seed).maxEvaluations(100_000).build());
        assertEquals(-100, result.value(), 1e-9);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void takesConstraintsOfBothKinds(boolean ranksByModel) {
        Result result = CmaEs.builder()
                .rankByModel(ranksByModel)
                .build()
                .minimize(Problem.builder()
                        .simulation(
                                x -> new double[] {-x[0] - x[1] - x[2], x[0] * x[0] + x[1] * x[1]},
                                new double[] {Double.NEGATIVE_INFINITY},
                                new double[] {2})
                        .constraint(Constraint.atMost(x -> x[2], 3))
                        .start(4, -2, 5)
                        .build());
        assertTrue(result.isFeasible());
        assertEquals(-5, result.value(), 1e-4);
    }

    @Test
    void aModelSavesMostEvaluationsOfASmoothFunction() {
        Problem problem = Problem.builder()
                .objective(FdLbfgsTest::chain)
                .start(new double[6])
                .build();
        RunOptions options = RunOptions.builder().targetValue(1e-9).build();
        Result ranked = CmaEs.builder().rankByModel(true).build().minimize(problem, options);
        assertEquals(Termination.TARGET_REACHED, ranked.termination());
        assertTrue(2 * ranked.evaluations() < DEFAULT.minimize(problem, options).evaluations());
    }

    @Test
    void endsByItselfWhenEveryVariableIsDiscrete() {
        Result result = DEFAULT.minimize(Problem.builder()
                .objective(x -> Math.abs(x[0] - 17) + Math.abs(x[1] - 2.6))
                .start(0, 1)
                .integer(0)
                .allowedValues(1, 1, 1.5, 2.5, 4)
                .build());
        assertArrayEquals(new double[] {17, 2.5}, result.point());
        assertTrue(result.evaluations() < 3000, "evaluations: " + result.evaluations());
    }

    @Test
    void findsNoiseAndReturnsAMeanFarBelowIt() {
        RandomSource random = new RandomSource(1);
        Result result = DEFAULT.minimize(Problem.builder()
                .objective(x -> FdLbfgsTest.chain(x) + 1e-3 * random.gaussian())
                .start(new double[6])
                .build());
        assertEquals(0, FdLbfgsTest.chain(result.point()), 1e-4);
        assertEquals(1e-3, result.noiseLevel().orElseThrow(), 5e-4);
        assertTrue(result.evaluations() < 2000 * 6, "evaluations: " + result.evaluations());
    }

    @Test
    void stepsAreNoNoise() {
        Result result = DEFAULT.minimize(Problem.builder()
                .objective(x -> FdLbfgsTest.chain(
                        Arrays.stream(x).map(v -> Math.rint(10 * v) / 10).toArray()))
                .start(new double[10])
                .build());
        assertEquals(0, result.value());
        assertTrue(result.noiseLevel().isEmpty());
    }

    @Test
    void aKinkIsNoNoise() {
        Result result = DEFAULT.minimize(Problem.builder()
                .objective(x -> Arrays.stream(x).map(v -> Math.abs(v - 1)).max().orElseThrow())
                .start(new double[8])
                .build());
        assertEquals(0, result.value(), 1e-10);
        assertTrue(result.noiseLevel().isEmpty());
    }
}
