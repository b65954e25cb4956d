package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SubspaceTest {
    private static final double[] ORIGIN = new Random(1).doubles(20_000).toArray();

    @Test
    void aUnitStepMovesEachVariableByTheSpread() {
        Subspace subspace = Subspace.random(ORIGIN, 2, 0.25, 7);
        assertArrayEquals(ORIGIN, subspace.point(new double[2]));
        double[] moved = subspace.point(new double[] {0.6, -0.8});
        double meanSquare = IntStream.range(0, moved.length)
                .mapToDouble(i -> moved[i] - ORIGIN[i])
                .map(d -> d * d)
                .average()
                .orElseThrow();
        assertEquals(0.25, Math.sqrt(meanSquare), 0.005); // Four standard errors.
        assertArrayEquals(moved, Subspace.random(ORIGIN, 2, 0.25, 7).point(new double[] {0.6, -0.8}));
        assertNotEquals(moved[0], Subspace.random(ORIGIN, 2, 0.25, 8).point(new double[] {0.6, -0.8})[0]);
    }

    @Test
    void solvesAFunctionThatDependsOnFewDirections() {
        Subspace subspace = Subspace.random(ORIGIN, 3, 1, 1);
        Result result = new BatchSearch("search", 0.95)
                .minimize(subspace.problem(x -> StrictMath.hypot(x[17] - 2, x[9000]))
                        .build());
        assertEquals(2, subspace.point(result.point())[17], 1e-2);
    }
}
