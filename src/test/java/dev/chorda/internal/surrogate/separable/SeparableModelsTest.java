package dev.chorda.internal.surrogate.separable;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Rig;
import dev.chorda.internal.surrogate.Cloud;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SeparableModelsTest {
    private static final int N = 8;

    private final Random random = new Random(1);
    private Layout layout;
    private Course course;

    private Observation at(Observation from, double[] changes) {
        return layout.observe(course.evaluator().evaluate(layout.point(from, changes)));
    }

    private double[] step(double length) {
        return random.doubles(N, -length, length).toArray();
    }

    /** Returns the model of a limited function after a sweep and some steps, whose last is the centre. */
    private SeparableModels fitted(ToDoubleFunction<double[]> function, int steps) {
        Space space = new Space(IntStream.range(0, N)
                .mapToObj(i -> Variable.continuous(i, 2, 0.5, 8, Double.NaN))
                .toList());
        course = new Rig(space, 100, x -> new double[] {x[0], function.applyAsDouble(x)}, 0, 1e9).course;
        layout = new Layout(new Cloud(course), 2);
        Observation anchor =
                layout.observe(course.evaluator().evaluate(course.space().start()));
        double[] lengths = Vectors.of(N, i -> i % 2 == 0 ? 0.05 : -0.05);
        double[][] changes = new double[2][N];
        for (int i = 0; i < N; i++) {
            double[] move = new double[N];
            move[i] = lengths[i];
            double[] values = at(anchor, move).values();
            changes[0][i] = values[0] - anchor.values()[0];
            changes[1][i] = values[1] - anchor.values()[1];
        }
        List<Observation> recent = new ArrayList<>(List.of(anchor));
        IntStream.range(0, steps).forEach(k -> recent.add(at(anchor, step(0.2))));
        Sweep sweep = new Sweep(
                anchor,
                lengths,
                Arrays.stream(changes)
                        .map(row -> Sweep.Row.of(row, new double[N]))
                        .toList(),
                new double[2]);
        return new SeparableModels(layout, sweep, recent.get(steps), recent, Coupling.none(N), null);
    }

    static Stream<ToDoubleFunction<double[]>> forms() {
        return Stream.of(
                x -> 3 * x[0] * x[1] * x[1] / Math.sqrt(x[5]),
                x -> 40 + Vectors.sum(Vectors.of(N, i -> (i - 3.5) * x[i])),
                x -> Vectors.sum(Vectors.of(N, i -> (1 + i) / (x[i] * x[i] * x[i]))),
                x -> Vectors.sum(Vectors.of(N, i -> i % 2 == 0 ? x[i] : 7 / x[i])),
                x -> 9000 - Vectors.sum(Vectors.of(N, i -> StrictMath.pow(x[i], -5))));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void aFewStepsFindTheFormOfASumOfPowers(ToDoubleFunction<double[]> function) {
        SeparableModels models = fitted(function, 3);
        Observation far = at(models.centre(), step(0.3));

        assertEquals(
                far.values()[1],
                models.of(1).restored(models.of(1).value(models.powers(far.place()))),
                1e-7 * far.values()[1]);
    }

    @Test
    void slopesAndCurvaturesAreThoseOfTheValues() {
        SeparableModels models = fitted(x -> StrictMath.hypot(x[0] * x[1], x[2] + x[7]) + StrictMath.sin(x[3]), 6);
        SeparableModel model = models.of(1);
        double[] place = Vectors.plus(models.centre().place(), 1, step(0.1));
        Powers here = models.powers(place);

        assertArrayEquals(new int[] {0, 1, 2, 3, 7}, model.columns());
        assertEquals(
                models.centre().values()[1],
                model.restored(model.value(models.powers(models.centre().place()))),
                1e-12);
        for (int e = 0; e < model.columns().length; e++) {
            int variable = model.columns()[e];
            Powers above = models.powers(Vectors.of(N, i -> place[i] + (i == variable ? 1e-4 : 0)));
            Powers below = models.powers(Vectors.of(N, i -> place[i] - (i == variable ? 1e-4 : 0)));
            assertEquals((model.value(above) - model.value(below)) / 2e-4, model.slope(e, here), 1e-4);
            assertEquals((model.slope(e, above) - model.slope(e, below)) / 2e-4, model.curvature(e, here), 1e-3);
            assertEquals(model.value(above) - model.value(below), model.change(e, below, above), 1e-12);
        }
    }
}
