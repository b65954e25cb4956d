package dev.chorda.internal.surrogate;

import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.problem.Variable;
import java.util.List;
import org.junit.jupiter.api.Test;

class AxisTest {
    private static Axis axis(double start, double lower, double upper) {
        Variable variable = Variable.continuous(0, start, lower, upper, NaN);
        return Axis.of(variable, variable.scale());
    }

    private static List<Axis> ofEachShape(double unit) {
        return List.of(
                axis(unit, -4 * unit, 6 * unit),
                axis(unit, unit / 10, 20 * unit),
                axis(unit, -POSITIVE_INFINITY, POSITIVE_INFINITY));
    }

    @Test
    void theBoundsChooseTheShapeAndSpanOne() {
        List<Axis> axes = ofEachShape(1);
        assertEquals(
                List.of(Axis.Shape.values()), axes.stream().map(Axis::shape).toList());
        assertEquals(1, axes.get(0).distance(-4, 6), 1e-15);
        assertEquals(1, axes.get(1).distance(0.1, 20), 1e-15);
        assertEquals(Axis.Shape.OPEN, axis(1, -1e10, 1e10).shape());
    }

    @Test
    void movesAndSlopesAgreeWithTheCoordinateInAnyUnit() {
        RandomSource random = new RandomSource(5);
        for (double unit : new double[] {1e-9, 1, 1e5}) {
            for (Axis axis : ofEachShape(unit)) {
                for (int k = 0; k < 50; k++) {
                    double x = unit * (1 + 2 * random.uniform());
                    double change = 0.2 * (random.uniform() - 0.5);
                    assertEquals(change, axis.distance(x, axis.moved(x, change)), 1e-12);
                    assertEquals(x, axis.moved(x, 0));
                    assertEquals(1, (axis.moved(x, 1e-5) - axis.moved(x, -1e-5)) / 2e-5 / axis.slope(x), 1e-8);
                }
            }
        }
    }

    @Test
    void aCatalogueHasNeighboursByOrderAndACategoryHasAllOthers() {
        Axis sizes = Axis.of(Variable.continuous(0, 2, 1, 10, NaN).listed(new double[] {1, 2, 4.7, 10}), 1);
        assertArrayEquals(new double[] {2, 10}, sizes.variable().neighbours(4.7));
        assertArrayEquals(new double[] {2}, sizes.variable().neighbours(1));
        assertEquals(4.7, sizes.nearest(3.4));
        assertEquals(2, sizes.nearest(3.3));
        Axis materials = Axis.of(Variable.continuous(0, 0, 0, 3, NaN).categorical(4), 1);
        assertArrayEquals(new double[] {1, 2, 3}, materials.variable().neighbours(0));
    }
}
