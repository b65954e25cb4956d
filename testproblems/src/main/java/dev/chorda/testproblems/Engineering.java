package dev.chorda.testproblems;

import dev.chorda.testproblems.internal.design.TenBarTruss;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/**
 * Six classic design problems with continuous variables and inequality constraints, each with its published optimum.
 * Constraints are written g(x) ≤ 0, and those with a limit are divided by it. The literature gives no starts, so each
 * starts from a round design that a first sizing might give.
 */
public final class Engineering {
    private static final List<TestProblem> PROBLEMS =
            List.of(weldedBeam(), tensionSpring(), speedReducer(), pressureVessel(), threeBarTruss(), tenBarTruss());

    private Engineering() {}

    /**
     * The problems {@code welded-beam}, {@code tension-spring}, {@code speed-reducer}, {@code pressure-vessel},
     * {@code three-bar-truss} and {@code ten-bar-truss}.
     */
    public static List<TestProblem> problems() {
        return PROBLEMS;
    }

    /** Weld thickness and length, bar height and width, in inches; the cost of making it. Published: 1.724852. */
    private static TestProblem weldedBeam() {
        return design(
                        "welded-beam",
                        of(0.5, 5, 8, 0.5),
                        of(0.1, 0.1, 0.1, 0.1),
                        of(2, 10, 10, 2),
                        Engineering::weldedBeamLimits)
                .objective(x -> 1.10471 * x[0] * x[0] * x[1] + 0.04811 * x[2] * x[3] * (14 + x[1]))
                .linear(2, 4)
                .optimalValue(1.7248523086)
                .build();
    }

    private static double[] weldedBeamLimits(double[] x) {
        double load = 6000;
        double length = 14;
        double youngModulus = 30e6;
        double shearModulus = 12e6;
        double halfHeight = (x[0] + x[2]) / 2;
        double radius = Math.sqrt(x[1] * x[1] / 4 + halfHeight * halfHeight);
        double polarMoment = 2 * Math.sqrt(2) * x[0] * x[1] * (x[1] * x[1] / 12 + halfHeight * halfHeight);
        double direct = load / (Math.sqrt(2) * x[0] * x[1]);
        double torsional = load * (length + x[1] / 2) * radius / polarMoment;
        double shear = Math.sqrt(direct * direct + direct * torsional * x[1] / radius + torsional * torsional);
        double bending = 6 * load * length / (x[3] * x[2] * x[2]);
        double deflection = 4 * load * cube(length) / (youngModulus * cube(x[2]) * x[3]);
        double bucklingLoad = 4.013
                * youngModulus
                * x[2]
                * cube(x[3])
                / (6 * length * length)
                * (1 - x[2] / (2 * length) * Math.sqrt(youngModulus / (4 * shearModulus)));
        double material = 0.10471 * x[0] * x[0] + 0.04811 * x[2] * x[3] * (14 + x[1]);
        return of(
                shear / 13600 - 1,
                bending / 30000 - 1,
                x[0] - x[3],
                material / 5 - 1,
                0.125 - x[0],
                deflection / 0.25 - 1,
                1 - bucklingLoad / load);
    }

    /** Wire diameter, coil diameter and active coils; the weight. Published: 0.012665. */
    private static TestProblem tensionSpring() {
        return design("tension-spring", of(0.1, 1, 10), of(0.05, 0.25, 2), of(2, 1.3, 15), Engineering::springLimits)
                .objective(x -> (x[2] + 2) * x[1] * x[0] * x[0])
                .linear(3)
                .optimalValue(0.0126652327883)
                .build();
    }

    private static double[] springLimits(double[] x) {
        double wire = x[0];
        double coil = x[1];
        double deflection = cube(coil) * x[2] / (71785 * wire * cube(wire));
        double shear =
                (4 * coil * coil - wire * coil) / (12566 * cube(wire) * (coil - wire)) + 1 / (5108 * wire * wire);
        double surgeFrequency = 140.45 * wire / (coil * coil * x[2]);
        return of(1 - deflection, shear - 1, 1 - surgeFrequency, (wire + coil) / 1.5 - 1);
    }

    /** Golinski's gearbox: face width, module, teeth, two shaft lengths and two diameters. Published: 2994.471066. */
    private static TestProblem speedReducer() {
        return design(
                        "speed-reducer",
                        of(3.1, 0.75, 22, 7.8, 7.8, 3.4, 5.25),
                        of(2.6, 0.7, 17, 7.3, 7.3, 2.9, 5),
                        of(3.6, 0.8, 28, 8.3, 8.3, 3.9, 5.5),
                        Engineering::gearboxLimits)
                .objective(x -> 0.7854 * x[0] * x[1] * x[1] * (3.3333 * x[2] * x[2] + 14.9334 * x[2] - 43.0934)
                        - 1.508 * x[0] * (x[5] * x[5] + x[6] * x[6])
                        + 7.4777 * (cube(x[5]) + cube(x[6]))
                        + 0.7854 * (x[3] * x[5] * x[5] + x[4] * x[6] * x[6]))
                .optimalValue(2994.47106615)
                .build();
    }

    private static double[] gearboxLimits(double[] x) {
        double pitch = x[1] * x[2];
        return of(
                27 / (x[0] * x[1] * pitch) - 1,
                397.5 / (x[0] * pitch * pitch) - 1,
                1.93 * cube(x[3]) / (pitch * x[5] * cube(x[5])) - 1,
                1.93 * cube(x[4]) / (pitch * x[6] * cube(x[6])) - 1,
                StrictMath.hypot(745 * x[3] / pitch, Math.sqrt(16.9e6)) / (110 * cube(x[5])) - 1,
                StrictMath.hypot(745 * x[4] / pitch, Math.sqrt(157.5e6)) / (85 * cube(x[6])) - 1,
                pitch / 40 - 1,
                5 * x[1] / x[0] - 1,
                x[0] / (12 * x[1]) - 1,
                (1.5 * x[5] + 1.9) / x[3] - 1,
                (1.1 * x[6] + 1.9) / x[4] - 1);
    }

    /** Shell and head thickness, radius and length, all continuous; the cost. Published: 5885.3328. */
    private static TestProblem pressureVessel() {
        return design(
                        "pressure-vessel",
                        of(1.5, 1, 60, 100),
                        of(0.0625, 0.0625, 10, 10),
                        of(6.1875, 6.1875, 200, 200),
                        x -> of(
                                0.0193 * x[2] - x[0],
                                0.00954 * x[2] - x[1],
                                1 - Math.PI * x[2] * x[2] * (x[3] + 4 * x[2] / 3) / 1_296_000))
                .objective(x -> 0.6224 * x[0] * x[2] * x[3]
                        + 1.7781 * x[1] * x[2] * x[2]
                        + 3.1661 * x[0] * x[0] * x[3]
                        + 19.84 * x[0] * x[0] * x[2])
                .linear(0, 1)
                .optimalValue(5885.33277362)
                .build();
    }

    /**
     * The areas of the outer bars and of the middle one; the volume. Load and stress limit are equal. Published:
     * 263.8958.
     */
    private static TestProblem threeBarTruss() {
        UnaryOperator<double[]> stresses = x -> {
            double stiffness = Math.sqrt(2) * x[0] * x[0] + 2 * x[0] * x[1];
            return of(
                    (Math.sqrt(2) * x[0] + x[1]) / stiffness - 1,
                    x[1] / stiffness - 1,
                    1 / (x[0] + Math.sqrt(2) * x[1]) - 1);
        };
        return design("three-bar-truss", of(0.9, 0.9), of(1e-3, 1e-3), of(1, 1), stresses)
                .objective(x -> 100 * (2 * Math.sqrt(2) * x[0] + x[1]))
                .optimalValue(263.895843376)
                .build();
    }

    /** Ten areas, with stresses within 25 ksi in tension and compression; the weight in pounds. Published: 1593.18. */
    private static TestProblem tenBarTruss() {
        UnaryOperator<double[]> limits = areas -> Arrays.stream(TenBarTruss.stresses(areas))
                .flatMap(stress -> DoubleStream.of(stress / 25 - 1, -stress / 25 - 1))
                .toArray();
        return design("ten-bar-truss", filled(10, 10), filled(10, 0.1), filled(10, 35), limits)
                .objective(TenBarTruss::weight)
                .optimalValue(1593.18091)
                .build();
    }

    private static TestProblem.Builder design(
            String id, double[] start, double[] lower, double[] upper, UnaryOperator<double[]> limits) {
        int m = limits.apply(start).length;
        return TestProblem.builder(id, start)
                .bounds(lower, upper)
                .constraints(limits, filled(m, Double.NEGATIVE_INFINITY), filled(m, 0));
    }

    private static double[] filled(int count, double value) {
        return DoubleStream.generate(() -> value).limit(count).toArray();
    }

    private static double[] of(double... values) {
        return values;
    }

    private static double cube(double value) {
        return value * value * value;
    }
}
