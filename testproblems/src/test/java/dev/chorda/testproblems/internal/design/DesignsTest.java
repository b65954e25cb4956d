package dev.chorda.testproblems.internal.design;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.FdSqp;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DesignsTest {
    private final Design vessel = Designs.all().get(3);

    @Test
    void oneStartIsFeasibleAndTheOtherAFifthOver() {
        for (Design design : Designs.all()) {
            assertTrue(design.excess(design.simulator().apply(design.starts().get(0))) < 0, design.id());
            assertEquals(
                    0.2, design.excess(design.simulator().apply(design.starts().get(1))), 0.03, design.id());
        }
    }

    @Test
    void theFormulasHaveThePublishedOptima() {
        for (Design design : Designs.all()) {
            double lowest = IntStream.of(1, 2)
                    .mapToObj(start -> FdSqp.builder()
                            .build()
                            .minimize(new Study(design, Condition.EXACT, start).problem(), RunOptions.defaults()))
                    .filter(Result::isFeasible)
                    .mapToDouble(Result::value)
                    .min()
                    .orElseThrow();
            // The ten bars have a second minimum, 0.3% above the first.
            assertEquals(1, lowest / design.bestCost(), design.id().equals("ten-bars") ? 4e-3 : 1e-4, design.id());
        }
    }

    @Test
    void theMeshErrsByATenthOfAPercentAndATenthOfAllPointsCrashForGood() {
        Study mesh = new Study(vessel, Condition.MESH, 1);
        Study crash = new Study(vessel, Condition.CRASH, 1);
        Random random = new Random(1);
        int crashes = 0;
        double largestError = 0;
        for (int k = 0; k < 1000; k++) {
            double[] x = Arrays.stream(mesh.start())
                    .map(value -> value * (1 + 1e-9 * random.nextDouble()))
                    .toArray();
            assertArrayEquals(mesh.simulate(x), mesh.simulate(x));
            assertArrayEquals(crash.simulate(x), crash.simulate(x));
            crashes += crash.simulate(x).length == 0 ? 1 : 0;
            largestError = Math.max(
                    largestError,
                    Math.abs(mesh.simulate(x)[0] / vessel.simulator().apply(x)[0] - 1));
        }
        assertEquals(100, crashes, 30);
        assertEquals(1e-3, largestError, 2e-5);
    }

    @Test
    void aPointScoresByItsTrueCostAndOnlyIfFeasible() {
        Study study = new Study(vessel, Condition.PRINTED, 1);
        assertEquals(1, study.score(new double[] {0.7782, 0.3847, 40.32, 200}));
        assertEquals(0.4, study.score(new double[] {0.7982, 0.3847, 40.32, 200}));
        assertEquals(0, study.score(new double[] {0.7762, 0.3847, 40.32, 200}));
    }
}
