package dev.chorda.internal.surrogate.interpolation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleSetTest {
    private static final int N = 4;
    private static final Metric METRIC = Metric.diagonal(new double[] {1, 2, 0.5, 1});
    private static final ToDoubleFunction<double[]> CUBIC =
            x -> x[0] * x[1] * x[2] + x[3] * x[3] - x[0] + 3 * x[1] * x[3];

    private final RandomSource random = new RandomSource(7);

    private Sample draw(ToDoubleFunction<double[]> f) {
        double[] x = new double[N];
        random.fillGaussian(x);
        return at(f, x);
    }

    private static Sample at(ToDoubleFunction<double[]> f, double... x) {
        return new Sample(1, x, f.applyAsDouble(x), new double[0]);
    }

    private QuadraticModel start(ToDoubleFunction<double[]> f, int size, HessianNorm norm) {
        QuadraticModel model = new QuadraticModel(new SampleSet(N, SampleSet.fullSize(N), norm));
        List<Sample> samples = Stream.generate(() -> draw(f)).limit(size).toList();
        assertTrue(model.restart(samples.get(0), samples, METRIC));
        assertEquals(size, model.set().size());
        return model;
    }

    private static double predict(QuadraticModel model, double[] x) {
        SampleSet set = model.set();
        double[] step = set.metric().step(set.centre().point(), x);
        double[] product = new double[N];
        model.hessianTimes(step, product);
        return set.centre().value() + Vectors.dot(step, Vectors.plus(model.gradient(), 0.5, product));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void basisAndModelMatchTheirDefinitionsAfterEveryChange(boolean weighted) {
        QuadraticModel model = start(CUBIC, N + 1, weighted ? HessianNorm.favouringDiagonal(N) : HessianNorm.FROBENIUS);
        SampleSet set = model.set();
        for (int change = 0; change < 120; change++) {
            int other = (set.points().centre() + 1 + random.below(set.size() - 1)) % set.size();
            if (change % 40 == 39) {
                assertTrue(model.rebuild(0.2));
            } else if (change % 7 == 6 && set.size() > N + 3) {
                model.drop(other);
            } else {
                Sample sample = draw(CUBIC);
                double[] step = set.probe(sample.point());
                boolean grows = change % 3 != 0 && set.canGrow(1e-3);
                if (grows || set.basis().denominator(other) > 0.05) {
                    model.include(grows ? set.size() : other, sample, step, change % 2 == 0);
                }
            }
            for (int j = 0; j < set.size(); j++) { // Random sets have condition numbers up to about 1e7.
                set.probe(set.get(j).point());
                for (int t = 0; t < set.size(); t++) {
                    assertEquals(j == t ? 1 : 0, set.basis().values()[t], 1e-7);
                }
                assertEquals(set.get(j).value(), predict(model, set.get(j).point()), 1e-7);
            }
        }
    }

    @Test
    void updatedBasisIsTheOneThatAFreshFactorizationGives() {
        QuadraticModel model = start(CUBIC, 9, HessianNorm.FROBENIUS);
        SampleSet set = model.set();
        for (int slot : new int[] {3, 9, 5, 10}) {
            Sample sample = draw(CUBIC);
            model.include(slot, sample, set.probe(sample.point()), slot == 5);
        }
        model.drop(2);
        double[] x = draw(CUBIC).point();
        set.probe(x);
        double updated = set.interpolatedChange();
        assertTrue(set.rebuild(set.centre(), set.samples(), METRIC));
        set.probe(x);
        assertEquals(set.interpolatedChange(), updated, 1e-9);
    }

    @Test
    void interpolantHasTheLeastFrobeniusNorm() {
        // The true Hessian interpolates too, so the least one is orthogonal to their difference.
        double[][] truth = {{2, 1, 0, 0}, {1, 4, 0, -1}, {0, 0, 1, 3}, {0, -1, 3, 6}};
        ToDoubleFunction<double[]> f = x -> {
            double[] u = METRIC.step(new double[N], x);
            return u[0] + Vectors.dot(u, Matrices.times(truth, u)) / 2;
        };
        QuadraticModel model = start(f, 10, HessianNorm.FROBENIUS);
        double overlap = 0;
        double squared = 0;
        for (int i = 0; i < N; i++) {
            double[] row = new double[N];
            model.hessianTimes(Matrices.identity(N)[i], row);
            overlap += Vectors.dot(row, Vectors.plus(truth[i], -1, row));
            squared += Vectors.dot(row, row);
        }
        assertTrue(squared > 1);
        assertEquals(0, overlap, 1e-9);

        double[] x = draw(f).point();
        assertEquals(f.applyAsDouble(x), predict(start(f, 15, HessianNorm.favouringDiagonal(N)), x), 1e-8);
    }

    @Test
    void rebuildLeavesOutRepeatsAndRefusesAFlatSet() {
        SampleSet set = start(CUBIC, 8, HessianNorm.FROBENIUS).set();
        List<Sample> twice =
                Stream.concat(set.samples().stream(), set.samples().stream()).toList();
        assertTrue(set.rebuild(set.centre(), twice, METRIC));
        assertEquals(8, set.size());

        List<Sample> flat = set.samples().stream()
                .map(sample -> at(CUBIC, sample.point()[0], sample.point()[1], sample.point()[2], sample.point()[0]))
                .toList();
        assertFalse(set.rebuild(flat.get(0), flat, METRIC));
        assertEquals(8, set.size());
    }

    @Test
    void wallLiesMidwayBetweenSamplesAndFailures() {
        List<double[]> good = List.of(new double[] {0, 0}, new double[] {0, 3}, new double[] {-1, 1});
        HalfSpace wall = HalfSpace.between(good, List.of(new double[] {2, 1}));
        double length = Vectors.norm(wall.normal());
        assertArrayEquals(
                new double[] {1, 0}, new double[] {wall.normal()[0] / length, wall.normal()[1] / length}, 0.1);
        assertEquals(1, wall.offset() / length, 0.15);
        assertNull(HalfSpace.between(good, List.of(new double[] {-0.2, 1})));
    }
}
