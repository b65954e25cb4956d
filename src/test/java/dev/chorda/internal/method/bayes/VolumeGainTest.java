package dev.chorda.internal.method.bayes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.process.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VolumeGainTest {
    /** The gain is the volume, within the reference, of the points that the new one beats and no member does. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void matchesASampleOfItsDefinition(int objectives) {
        RandomSource random = new RandomSource(objectives);
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < 12; k++) {
            double[] direction = random.direction(objectives);
            int axis = k;
            points.add(Vectors.of(objectives, j -> axis < objectives ? (j == axis ? 1 : 0) : Math.abs(direction[j])));
        }
        points.add(Vectors.filled(objectives, 5));
        Belief[] beliefs = new Belief[objectives];
        Arrays.setAll(beliefs, j -> new Belief(0.4 + 0.1 * j, 0.2));
        int draws = 400_000;
        int hits = 0;
        for (int k = 0; k < draws; k++) {
            double[] y = Vectors.of(objectives, j -> 1.1 - 1.6 * random.uniform());
            boolean isBeaten =
                    IntStream.range(0, objectives).allMatch(j -> beliefs[j].mean() + 0.2 * random.gaussian() < y[j]);
            hits += isBeaten
                            && points.stream()
                                    .noneMatch(member ->
                                            IntStream.range(0, objectives).allMatch(j -> member[j] <= y[j]))
                    ? 1
                    : 0;
        }
        double expected = StrictMath.pow(1.6 / 1.1, objectives) * hits / draws;
        assertEquals(expected, new VolumeGain(points, Vectors.filled(objectives, 0.1)).of(beliefs), 0.04 * expected);
    }
}
