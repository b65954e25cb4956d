package dev.chorda.internal.evaluation;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrontTest {
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void holdsWhatNoOtherBeatsAndTheLeastRegret(int objectives) {
        Random random = new Random(objectives);
        Front front = new Front(objectives);
        List<double[]> all = new ArrayList<>();
        for (int number = 1; number <= 300; number++) {
            double[] values = random.ints(objectives, 0, 30).asDoubleStream().toArray();
            values[0] += 30 - values[1];
            all.add(values);
            front.add(new Sample(number, new double[0], values[0], values));
            Set<String> expected = all.stream()
                    .filter(a -> all.stream()
                            .noneMatch(b -> !Arrays.equals(a, b)
                                    && IntStream.range(0, objectives).allMatch(k -> b[k] <= a[k])))
                    .map(Arrays::toString)
                    .collect(Collectors.toSet());
            assertEquals(
                    expected,
                    front.members().stream()
                            .map(s -> Arrays.toString(s.responses()))
                            .collect(Collectors.toSet()));
            ToDoubleFunction<Sample> regret = s -> Vectors.maxNorm(Vectors.of(
                    objectives,
                    k -> (s.responses()[k] - front.ideal()[k]) / Math.max(1e-9, front.nadir()[k] - front.ideal()[k])));
            assertEquals(
                    front.members().stream().mapToDouble(regret).min().orElseThrow(),
                    regret.applyAsDouble(front.compromise()));
        }
    }
}
