package dev.chorda.optaplanner;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class NestedSearchTest {
    /** Density in kg/m³, and the allowed stress in Pa. */
    private record Material(double density, double strength) {}

    private static final Material STEEL = new Material(7850, 250e6);
    private static final Material ALUMINIUM = new Material(2700, 120e6);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
    void findsTheBestPressureVessel(int seed) {
        // sample: nested-vessel
        List<Double> plates =
                IntStream.rangeClosed(1, 99).mapToObj(k -> 0.0625 * k).toList();
        NestedSearch.Builder vessel = NestedSearch.builder();
        DesignVariable<Double> shell = vessel.ordered("shell", plates);
        DesignVariable<Double> head = vessel.ordered("head", plates);
        DesignVariable<Double> radius = vessel.continuous("radius", 10, 200);
        DesignVariable<Double> length = vessel.continuous("length", 10, 200);
        DesignResult best = vessel.minimize(d -> Tank.cost(d.get(shell), d.get(head), d.get(radius), d.get(length)))
                .atLeast(d -> d.get(shell) - 0.0193 * d.get(radius), 0)
                .atLeast(d -> d.get(head) - 0.00954 * d.get(radius), 0)
                .atLeast(d -> Tank.volume(d.get(radius), d.get(length)) / 1_296_000, 1)
                .maxEvaluations(2000)
                .seed(seed)
                .build()
                .solve();
        // end sample
        System.out.println("seed " + seed + ": found after " + best.evaluationsToBest() + " evaluations; " + best);
        assertTrue(best.isFeasible() && best.evaluations() <= 2000);
        assertEquals(Tank.BEST_COST, best.value(), 1e-6 * Tank.BEST_COST);
        assertEquals(0.8125, best.design().get(shell));
    }

    /** A tie and a strut from a wall carry 100 kN at 2 m. The heights of their anchors are free. */
    @Test
    void sizesAndShapesATrussAsWellAsTryingEveryCombination() {
        List<Double> sections = List.of(2e-4, 3e-4, 4.5e-4, 6e-4, 8e-4, 11e-4, 15e-4);
        NestedSearch.Builder truss = NestedSearch.builder();
        DesignVariable<Material> material = truss.categorical("material", List.of(STEEL, ALUMINIUM));
        DesignVariable<Double> tie = truss.ordered("tie", sections);
        DesignVariable<Double> strut = truss.ordered("strut", sections);
        DesignVariable<Double> above = truss.continuous("above", 0.1, 3);
        DesignVariable<Double> below = truss.continuous("below", 0.1, 3);
        ToDoubleFunction<Design> tieLength = d -> StrictMath.hypot(2, d.get(above));
        ToDoubleFunction<Design> strutLength = d -> StrictMath.hypot(2, d.get(below));
        ToDoubleFunction<Design> areaPerLength =
                d -> 1e5 / (d.get(above) + d.get(below)) / d.get(material).strength();
        DesignResult best = truss.minimize(d -> d.get(material).density()
                        * (d.get(tie) * tieLength.applyAsDouble(d) + d.get(strut) * strutLength.applyAsDouble(d)))
                .atMost(d -> areaPerLength.applyAsDouble(d) * tieLength.applyAsDouble(d) / d.get(tie), 1)
                .atMost(d -> areaPerLength.applyAsDouble(d) * strutLength.applyAsDouble(d) / d.get(strut), 0.6)
                .build()
                .solve();
        double lightest = Double.POSITIVE_INFINITY;
        for (Material m : List.of(STEEL, ALUMINIUM)) {
            for (double a = 0.1; a <= 3; a += 0.005) {
                for (double b = 0.1; b <= 3; b += 0.005) {
                    double share = 1e5 / (a + b) / m.strength();
                    double up = Math.sqrt(4 + a * a);
                    double down = Math.sqrt(4 + b * b);
                    lightest = Math.min(
                            lightest,
                            m.density()
                                    * (up * next(sections, share * up) + down * next(sections, share * down / 0.6)));
                }
            }
        }
        assertTrue(best.isFeasible() && best.value() <= lightest, best + " against " + lightest);
        assertEquals(lightest, best.value(), 2e-3 * lightest);
    }

    private static double next(List<Double> sections, double needed) {
        return sections.stream().filter(area -> area >= needed).findFirst().orElse(Double.POSITIVE_INFINITY);
    }

    @Test
    void solvesEachCombinationOnceAndSkipsThoseWithoutAValue() {
        NestedSearch.Builder search = NestedSearch.builder();
        DesignVariable<Integer> k = search.integer("k", -5, 5);
        int[] calls = {0};
        DesignResult best = search.minimize(
                        d -> ++calls[0] > 0 && d.get(k) == 0 ? Double.NaN : Math.abs(d.get(k) - 0.1))
                .build()
                .solve();
        assertEquals(1, best.design().get(k));
        assertEquals(best.candidates(), calls[0]);
        assertEquals(best.evaluations(), calls[0]);
    }

    @Test
    void endsAtATargetValue() {
        NestedSearch.Builder search = NestedSearch.builder();
        DesignVariable<Integer> k = search.integer("k", 0, 1000);
        DesignResult best =
                search.minimize(d -> d.get(k)).targetValue(450).build().solve();
        assertTrue(best.value() <= 450);
        assertEquals(best.evaluationsToBest(), best.evaluations());
    }

    @Test
    void saysThatNoDesignIsFeasible() {
        NestedSearch.Builder search = NestedSearch.builder();
        DesignVariable<Integer> k = search.integer("k", 1, 4);
        DesignVariable<Double> x = search.continuous("x", 0, 1);
        DesignResult best = search.minimize(d -> d.get(x))
                .atLeast(d -> d.get(k) + d.get(x), 9)
                .build()
                .solve();
        assertFalse(best.isFeasible());
        assertEquals(4, best.design().get(k));
    }

    @Test
    void passesOnAnExceptionAndNamesBadInput() {
        NestedSearch.Builder search = NestedSearch.builder();
        assertThrows(IllegalArgumentException.class, search::build);
        assertThrows(IllegalArgumentException.class, () -> search.integer("k", 3, 2));
        assertThrows(IllegalArgumentException.class, () -> search.continuous("x", 0, Double.POSITIVE_INFINITY));
        DesignVariable<Integer> k = search.integer("k", 0, 9);
        RuntimeException own = new IllegalStateException("mine");
        NestedSearch throwing = search.minimize(d -> {
                    if (d.get(k) != 5) {
                        throw own;
                    }
                    return 0;
                })
                .build();
        assertSame(own, assertThrows(RuntimeException.class, throwing::solve));
    }
}
