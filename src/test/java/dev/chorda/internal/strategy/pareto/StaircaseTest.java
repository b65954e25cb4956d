package dev.chorda.internal.strategy.pareto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.evaluation.Front;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StaircaseTest {
    private static final int SIDE = 9;

    private static boolean covers(Sample member, double[] point) {
        return IntStream.range(0, point.length).allMatch(k -> member.responses()[k] <= point[k]);
    }

    /** On a grid, which has many ties, the volume is a count of cells, and no gap holds a covered one. */
    @Test
    void agreesWithCountingCells() {
        Random random = new Random(0);
        for (int trial = 0; trial < 200; trial++) {
            int objectives = 2 + trial % 2;
            Front front = new Front(objectives);
            for (int k = 1; k <= 15; k++) {
                double[] values =
                        random.ints(objectives, 0, SIDE + 1).asDoubleStream().toArray();
                front.add(new Sample(k, values, values[0], values));
            }
            Staircase staircase = new Staircase(front.members(), Vectors.filled(objectives, SIDE));
            int covered = 0;
            for (int cell = 0; cell < StrictMath.pow(SIDE, objectives); cell++) {
                int index = cell;
                double[] middle = Vectors.of(objectives, k -> index / (int) StrictMath.pow(SIDE, k) % SIDE + 0.5);
                if (front.members().stream().anyMatch(member -> covers(member, middle))) {
                    covered++;
                    assertTrue(staircase.gaps.stream()
                            .noneMatch(
                                    gap -> IntStream.range(0, objectives).allMatch(k -> middle[k] < gap.upper()[k])));
                }
            }
            assertEquals(covered, staircase.volume(), 1e-9);
            if (objectives == 2) {
                assertEquals(
                        Math.max(
                                0,
                                front.members().stream()
                                                .filter(member -> Vectors.maxNorm(member.responses()) < SIDE)
                                                .count()
                                        - 1),
                        staircase.gaps.size());
            }
        }
    }
}
