package dev.chorda.optaplanner;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The nested search on three classic designs, over ten seeds. Its name keeps it out of the ordinary test run. */
class DesignBenchmark {
    private static final List<Double> WIRES = List.of(
            0.009, 0.0095, 0.0104, 0.0118, 0.0128, 0.0132, 0.014, 0.015, 0.0162, 0.0173, 0.018, 0.02, 0.023, 0.025,
            0.028, 0.032, 0.035, 0.041, 0.047, 0.054, 0.063, 0.072, 0.08, 0.092, 0.105, 0.12, 0.135, 0.148, 0.162,
            0.177, 0.192, 0.207, 0.225, 0.244, 0.263, 0.283, 0.307, 0.331, 0.362, 0.394, 0.4375, 0.5);

    private static void report(String name, double published, NestedSearch.Builder design) {
        List<Long> toBest = new ArrayList<>();
        List<Long> toStop = new ArrayList<>();
        for (int seed = 1; seed <= 10; seed++) {
            DesignResult result = design.seed(seed).build().solve();
            toStop.add(result.evaluations());
            if (result.isFeasible() && Math.abs(result.value() - published) <= 1e-6 * published) {
                toBest.add(result.evaluationsToBest());
            }
        }
        toBest.sort(null);
        toStop.sort(null);
        System.out.println(name + ": the published best on " + toBest.size() + " seeds, after " + toBest
                + " evaluations; the median to the stop is " + toStop.get(5));
        assertTrue(toBest.size() >= 8, name);
    }

    private static double power(double x, int exponent) {
        return StrictMath.pow(x, exponent);
    }

    @Test
    void speedReducer() {
        NestedSearch.Builder box = NestedSearch.builder();
        var width = box.continuous("face width", 2.6, 3.6);
        var module = box.continuous("module", 0.7, 0.8);
        var teeth = box.integer("teeth", 17, 28);
        var lengths = List.of(box.continuous("length 1", 7.3, 8.3), box.continuous("length 2", 7.3, 8.3));
        var shafts = List.of(box.continuous("shaft 1", 2.9, 3.9), box.continuous("shaft 2", 5, 5.5));
        ToDoubleFunction<Design> pitch = d -> d.get(module) * d.get(teeth);
        box.atLeast(d -> d.get(width) * d.get(module) * pitch.applyAsDouble(d) / 27, 1)
                .atLeast(d -> d.get(width) * power(pitch.applyAsDouble(d), 2) / 397.5, 1)
                .atMost(pitch, 40)
                .between(d -> d.get(width) / d.get(module), 5, 12);
        for (int k = 0; k < 2; k++) {
            var length = lengths.get(k);
            var shaft = shafts.get(k);
            double torque = Math.sqrt(k == 0 ? 16.9e6 : 157.5e6);
            double strength = k == 0 ? 110 : 85;
            double clearance = k == 0 ? 1.5 : 1.1;
            box.atMost(d -> 1.93 * power(d.get(length), 3) / (pitch.applyAsDouble(d) * power(d.get(shaft), 4)), 1)
                    .atMost(
                            d -> StrictMath.hypot(745 * d.get(length) / pitch.applyAsDouble(d), torque)
                                    / (strength * power(d.get(shaft), 3)),
                            1)
                    .atMost(d -> (clearance * d.get(shaft) + 1.9) / d.get(length), 1);
        }
        report("speed reducer", 2994.471066, box.minimize(d -> {
            double z = d.get(teeth);
            double weight = 0.7854 * d.get(width) * power(d.get(module), 2) * (3.3333 * z * z + 14.9334 * z - 43.0934);
            for (int k = 0; k < 2; k++) {
                double shaft = d.get(shafts.get(k));
                weight += shaft * shaft * (7.4777 * shaft + 0.7854 * d.get(lengths.get(k)) - 1.508 * d.get(width));
            }
            return weight;
        }));
    }

    @Test
    void coilSpring() {
        NestedSearch.Builder spring = NestedSearch.builder();
        var coils = spring.integer("coils", 1, 70);
        var wire = spring.ordered("wire", WIRES);
        var diameter = spring.continuous("diameter", 0.6, 3);
        ToDoubleFunction<Design> index = d -> d.get(diameter) / d.get(wire);
        ToDoubleFunction<Design> compliance =
                d -> 8 * d.get(coils) * power(d.get(diameter), 3) / (11.5e6 * power(d.get(wire), 4));
        spring.minimize(d -> power(Math.PI * d.get(wire) / 2, 2) * d.get(diameter) * (d.get(coils) + 2))
                .atMost(
                        d -> {
                            double c = index.applyAsDouble(d);
                            return ((4 * c - 1) / (4 * c - 4) + 0.615 / c)
                                    * 8000
                                    * c
                                    / (Math.PI * power(d.get(wire), 2) * 189_000);
                        },
                        1)
                .atMost(d -> 1000 * compliance.applyAsDouble(d) + 1.05 * (d.get(coils) + 2) * d.get(wire), 14)
                .atLeast(d -> d.get(wire), 0.2)
                .atLeast(index, 3)
                .between(compliance, 1.25 / 700, 6.0 / 300);
        report("coil spring", 2.658559, spring);
    }

    @Test
    void gearTrain() {
        NestedSearch.Builder train = NestedSearch.builder();
        var a = train.integer("a", 12, 60);
        var b = train.integer("b", 12, 60);
        var c = train.integer("c", 12, 60);
        var e = train.integer("e", 12, 60);
        train.minimize(d -> power(1 / 6.931 - (double) d.get(a) * d.get(b) / (d.get(c) * d.get(e)), 2));
        // A needle among 5.8 million combinations: no patience is enough to know that it has been found.
        report(
                "gear train",
                2.700857e-12,
                train.patience(Integer.MAX_VALUE).maxEvaluations(1_000_000).targetValue(2.71e-12));
    }
}
