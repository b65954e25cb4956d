package dev.chorda.testproblems.internal.design;

import static dev.chorda.testproblems.internal.design.Design.Limit.atLeast;
import static dev.chorda.testproblems.internal.design.Design.Limit.atMost;

import dev.chorda.testproblems.internal.design.Design.Limit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Five designs with 50 to 70 variables. Each has a uniform start that is feasible, and an uneven one that is not. The
 * best costs are the lowest that {@code fd-sqp} and {@code model-sqp} reach on the exact outputs.
 */
public final class LargeDesigns {
    private LargeDesigns() {}

    public static List<Design> all() {
        return List.of(waterMains(70), gates(), tower(), furnace(), reactors());
    }

    /**
     * The bores in millimetres of a branched network, in which pipe i feeds node i from the end of an earlier pipe. The
     * outputs are the pressures in metres, by the formula of Hazen and Williams.
     */
    public static Design waterMains(int pipes) {
        double[] flows = of(pipes, i -> 0.001 * (1 + i % 4));
        for (int i = pipes - 1; i > 0; i--) {
            flows[feeder(i)] += flows[i];
        }
        return design(
                "water-mains",
                of(pipes, i -> 25),
                of(pipes, i -> 900),
                bores -> {
                    double[] outputs = new double[1 + pipes];
                    double[] heads = new double[pipes];
                    for (int i = 0; i < pipes; i++) {
                        double length = 300 + 70 * (i % 7);
                        double loss = 10.67
                                * length
                                * StrictMath.pow(flows[i] / 120, 1.852)
                                / StrictMath.pow(bores[i] / 1000, 4.87);
                        heads[i] = (i == 0 ? 80 : heads[feeder(i)]) - loss;
                        outputs[0] += 0.02 * length * StrictMath.pow(bores[i], 1.5);
                        outputs[1 + i] = heads[i] - 3 * (i % 5);
                    }
                    return outputs;
                },
                Collections.nCopies(pipes, atLeast(30)),
                450,
                265,
                902_803.1);
    }

    private static int feeder(int pipe) {
        return Math.max(0, 2 * pipe / 3 - 1);
    }

    /** The sizes of the 63 gates of a clock tree, for the least power. The outputs are Elmore's delays to its leaves. */
    private static Design gates() {
        return design(
                "gates",
                of(63, i -> 1),
                of(63, i -> 100),
                sizes -> {
                    double[] outputs = new double[33];
                    double[] arrivals = new double[63];
                    for (int i = 0; i < 63; i++) {
                        double load = 2 + i % 5 + (i < 31 ? sizes[2 * i + 1] + sizes[2 * i + 2] : 10 + 9 * (i % 4));
                        arrivals[i] = (i == 0 ? 0.1 * sizes[0] : arrivals[(i - 1) / 2]) + 1 + load / sizes[i];
                        outputs[0] += (1 + i % 3) * sizes[i];
                        outputs[Math.max(0, i - 30)] += i < 31 ? 0 : arrivals[i];
                    }
                    return outputs;
                },
                Collections.nCopies(32, atMost(24)),
                16,
                6,
                656.70862);
    }

    /**
     * The diameters and walls of the 30 cans of a steel tower, which carries a thrust, the wind and its own weight. The
     * outputs are each can's stress over its buckling stress, and the lowest frequency by Dunkerley's formula.
     */
    private static Design tower() {
        List<Limit> limits = new ArrayList<>(Collections.nCopies(30, atMost(0.5)));
        limits.add(atLeast(0.36));
        UnaryOperator<double[]> simulator = x -> {
            double[] outputs = new double[32];
            double shear = 8e5;
            double moment = 0;
            double inertia = 0;
            double firstMoment = 0;
            double mass = 2e5;
            double squaredPeriod = 0;
            for (int i = 29; i >= 0; i--) {
                double area = Math.PI * x[i] * x[30 + i] / 1000;
                mass += 7850 * 3 * area;
                shear += 3 * 900 * x[i];
                moment += 3 * shear;
                inertia += 6 * firstMoment + 9 * mass;
                firstMoment += 3 * mass;
                squaredPeriod += 3 * inertia / (2.1e11 * area * x[i] * x[i] / 8);
                double stress = 9.81 * mass / area + 4 * moment / (area * x[i]);
                outputs[1 + i] = stress * StrictMath.hypot(1 / 3.55e8, x[i] / (6e7 * x[30 + i]));
            }
            outputs[0] = mass - 2e5;
            outputs[31] = 1 / (2 * Math.PI * Math.sqrt(squaredPeriod));
            return outputs;
        };
        return new Design(
                "tower",
                of(60, i -> i < 30 ? 2 : 8),
                of(60, i -> i < 30 ? 6 : 80),
                simulator,
                limits,
                List.of(of(60, i -> i < 30 ? 5.5 : 50), uneven(60, i -> i < 30 ? 4.4 : 38)),
                231_511.48,
                Double.NaN);
    }

    /**
     * The powers of the 50 heaters of a furnace, through which a strip passes that radiates and conducts. It must be hot
     * enough in the middle, never too hot, and not heat too fast. The cost is the energy, with a loss in the wiring.
     */
    private static Design furnace() {
        List<Limit> limits = new ArrayList<>(Collections.nCopies(50, atMost(1150)));
        limits.addAll(Collections.nCopies(15, atLeast(1000)));
        return design(
                "furnace",
                of(50, i -> 0),
                of(50, i -> 120),
                powers -> {
                    double[] outputs = new double[66];
                    double kelvin = 300;
                    for (int i = 0; i < 50; i++) {
                        double received =
                                0.6 * powers[i] + 0.2 * (powers[Math.max(0, i - 1)] + powers[Math.min(49, i + 1)]);
                        kelvin += received - 3e-11 * StrictMath.pow(kelvin, 4) - 0.01 * (kelvin - 300);
                        outputs[0] += (1 + 0.3 * StrictMath.sin(i / 4.0)) * powers[i] * (1 + powers[i] / 80);
                        outputs[1 + i] = kelvin;
                    }
                    System.arraycopy(outputs, 31, outputs, 51, 15);
                    return outputs;
                },
                limits,
                50,
                30,
                2199.278);
    }

    /**
     * The residence times and temperatures of 28 tanks in a row, in which A turns into B, and B into waste. The outputs
     * are the yield of B, the waste, and the heat that each tank releases.
     */
    private static Design reactors() {
        List<Limit> limits = new ArrayList<>(List.of(atLeast(0.7), atMost(0.16)));
        limits.addAll(Collections.nCopies(28, atMost(0.075)));
        UnaryOperator<double[]> simulator = x -> {
            double[] outputs = new double[31];
            double a = 1;
            double b = 0;
            for (int i = 0; i < 28; i++) {
                double coldness = 1 / x[28 + i] - 1 / 350.0;
                double made = a - a / (1 + x[i] * 0.06 * StrictMath.exp(-3000 * coldness));
                a -= made;
                b = (b + made) / (1 + x[i] * 0.012 * StrictMath.exp(-6000 * coldness));
                outputs[0] += StrictMath.pow(x[i], 1.2) + 0.004 * (x[28 + i] - 300);
                outputs[3 + i] = made;
            }
            outputs[1] = b;
            outputs[2] = 1 - a - b;
            return outputs;
        };
        return new Design(
                "reactors",
                of(56, i -> i < 28 ? 0.2 : 300),
                of(56, i -> i < 28 ? 8 : 400),
                simulator,
                limits,
                List.of(
                        of(56, i -> i < 28 ? 2.6 : 318),
                        of(56, i -> i < 28 ? 1.2 + 0.4 * StrictMath.sin(i) : 340 + 9 * StrictMath.cos(2 * i))),
                47.028078,
                Double.NaN);
    }

    private static Design design(
            String id,
            double[] lower,
            double[] upper,
            UnaryOperator<double[]> simulator,
            List<Limit> limits,
            double ample,
            double scant,
            double bestCost) {
        List<double[]> starts = List.of(of(lower.length, i -> ample), uneven(lower.length, i -> scant));
        return new Design(id, lower, upper, simulator, limits, starts, bestCost, Double.NaN);
    }

    private static double[] uneven(int length, IntToDoubleFunction mean) {
        return of(length, i -> mean.applyAsDouble(i) * (1 + 0.2 * StrictMath.sin(2.3 * i + 4)));
    }

    private static double[] of(int length, IntToDoubleFunction entry) {
        return IntStream.range(0, length).mapToDouble(entry).toArray();
    }
}
