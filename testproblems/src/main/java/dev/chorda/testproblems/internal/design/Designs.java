package dev.chorda.testproblems.internal.design;

import static dev.chorda.testproblems.internal.design.Design.Limit.atLeast;
import static dev.chorda.testproblems.internal.design.Design.Limit.atMost;

import dev.chorda.testproblems.Engineering;
import dev.chorda.testproblems.TestProblem;
import dev.chorda.testproblems.internal.design.Design.Limit;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * Eight designs of the literature, with 3 to 10 variables. The first four are those of {@link Engineering}, with the
 * units put back into their limits. The best costs with catalogues come from solving each choice of sizes near the
 * continuous optimum.
 */
public final class Designs {
    private Designs() {}

    public static List<Design> all() {
        return List.of(
                weldedBeam(), spring(), speedReducer(), vessel(), tenBars(), steppedBeam(), exchangers(), ladder());
    }

    private static TestProblem classic(String id) {
        return Engineering.problems().stream()
                .filter(problem -> problem.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    /**
     * Shear and bending stress in psi, the tip's deflection in inches, the buckling load in pounds, and weld over
     * width.
     */
    private static Design weldedBeam() {
        TestProblem beam = classic("welded-beam");
        return new Design(
                "welded-beam",
                of(0.125, 0.1, 0.1, 0.1),
                beam.upper(),
                x -> {
                    double[] g = beam.constraints(x);
                    return of(
                            beam.value(x),
                            13_600 * (1 + g[0]),
                            30_000 * (1 + g[1]),
                            0.25 * (1 + g[5]),
                            6000 * (1 - g[6]),
                            x[0] / x[3]);
                },
                List.of(atMost(13_600), atMost(30_000), atMost(0.25), atLeast(6000), atMost(1)),
                List.of(of(1.28, 8.5, 5.13, 1.44), of(1.03, 7.93, 3.55, 1.13)),
                beam.optimalValue().orElseThrow(),
                1.82716804);
    }

    /** The deflection in inches, the shear stress in psi, the surge frequency in hertz, and the outer diameter. */
    private static Design spring() {
        TestProblem spring = classic("tension-spring");
        return new Design(
                "spring",
                spring.lower(),
                of(0.2, 1.3, 15),
                x -> {
                    double[] g = spring.constraints(x);
                    return of(spring.value(x), 0.5 * (1 - g[0]), 80_000 * (1 + g[1]), 100 * (1 - g[2]), x[0] + x[1]);
                },
                List.of(atLeast(0.5), atMost(80_000), atLeast(100), atMost(1.5)),
                List.of(of(0.0921, 1.03, 4.74), of(0.07, 0.48, 12.5)),
                spring.optimalValue().orElseThrow(),
                0.0175600813);
    }

    /** Each of the gearbox's limits as a load over its capacity, and the two shafts' stresses in their own units. */
    private static Design speedReducer() {
        TestProblem gearbox = classic("speed-reducer");
        double[] capacities = {1, 1, 1, 1, 1100, 850, 40, 1, 12, 1, 1};
        return new Design(
                "speed-reducer",
                gearbox.lower(),
                gearbox.upper(),
                x -> {
                    double[] g = gearbox.constraints(x);
                    return join(
                            gearbox.value(x),
                            IntStream.range(0, g.length).mapToDouble(i -> capacities[i] * (1 + g[i])));
                },
                Arrays.stream(capacities).mapToObj(Limit::atMost).toList(),
                List.of(of(3.51, 0.7, 24.9, 8.14, 8.14, 3.64, 5.31), of(2.96, 0.723, 20.8, 7.58, 7.89, 3.52, 5.34)),
                gearbox.optimalValue().orElseThrow(),
                3014.99185);
    }

    /** The radius over each thickness, and the volume in cubic inches. */
    private static Design vessel() {
        TestProblem vessel = classic("pressure-vessel");
        return new Design(
                "vessel",
                vessel.lower(),
                vessel.upper(),
                x -> of(vessel.value(x), x[2] / x[0], x[2] / x[1], 1_296_000 * (1 - vessel.constraints(x)[2])),
                List.of(atMost(1 / 0.0193), atMost(1 / 0.00954), atLeast(1_296_000)),
                List.of(of(5.47, 3.08, 172, 90.1), of(2.15, 1.19, 134, 98.7)),
                vessel.optimalValue().orElseThrow(),
                6653.17947);
    }

    /** The size of each stress in ksi, and of each node's sag in inches. Published: 5060.85 pounds. */
    private static Design tenBars() {
        return new Design(
                "ten-bars",
                copies(10, 0.1),
                copies(10, 35),
                areas -> join(
                        TenBarTruss.weight(areas),
                        Stream.of(TenBarTruss.stresses(areas), TenBarTruss.sags(areas))
                                .flatMapToDouble(Arrays::stream)
                                .map(Math::abs)),
                ceilings(copies(10, 25), copies(4, 2)),
                List.of(
                        of(18.7, 15.2, 26, 27.4, 6.52, 27.9, 19.5, 7.75, 29.9, 30.4),
                        of(11.1, 11.2, 28.7, 7.04, 15.4, 30.4, 13.2, 21, 24.2, 26.9)),
                5060.85366,
                5064.28248);
    }

    /** Vanderplaats's cantilever in five steps: their widths, and then their heights, in centimetres. */
    private static Design steppedBeam() {
        return new Design(
                "stepped-beam",
                of(1, 1, 1, 1, 1, 30, 30, 30, 30, 30),
                of(5, 5, 5, 5, 5, 65, 65, 65, 65, 65),
                Designs::steppedBeamOutputs,
                ceilings(copies(5, 14_000), copies(5, 20), of(2.7)),
                List.of(
                        of(3.16, 4.85, 3.53, 3.11, 3.49, 58.3, 43.7, 44.5, 51.9, 44),
                        of(3.56, 2.48, 4.43, 3.69, 3.09, 50.1, 53.6, 44.3, 38.4, 55.5)),
                63_108.748,
                63_943.8945);
    }

    /** The volume, each step's stress and slenderness, and the tip's deflection by the unit-load theorem. */
    private static double[] steppedBeamOutputs(double[] x) {
        int steps = 5;
        double length = 100;
        double load = 50_000;
        double youngModulus = 2e7;
        double[] outputs = new double[2 + 2 * steps];
        for (int k = 0; k < steps; k++) {
            double width = x[k];
            double height = x[steps + k];
            double inertia = width * height * height * height / 12;
            double far = (steps - k) * length;
            double near = far - length;
            outputs[0] += width * height * length;
            outputs[1 + k] = load * far * height / (2 * inertia);
            outputs[1 + steps + k] = height / width;
            outputs[1 + 2 * steps] += load * (far * far * far - near * near * near) / (3 * youngModulus * inertia);
        }
        return outputs;
    }

    /**
     * Three heat exchangers, Hock and Schittkowski's problem 106: three areas and five temperatures. Each exchanger's
     * limit is the heat that it must pass over the heat that it can. Published: 7049.25.
     */
    private static Design exchangers() {
        return new Design(
                "exchangers",
                of(100, 1000, 1000, 10, 10, 10, 10, 10),
                of(10_000, 10_000, 10_000, 1000, 1000, 1000, 1000, 1000),
                x -> of(
                        x[0] + x[1] + x[2],
                        x[3] + x[5],
                        1000 + x[4] + x[6] - x[3],
                        1000 + x[7] - x[4],
                        (833.33252 * x[3] + 100 * x[0]) / (x[0] * x[5] + 83_333.333),
                        (1250 * x[4] + x[1] * x[3]) / (x[1] * x[6] + 1250 * x[3]),
                        (1_250_000 + x[2] * x[4]) / (x[2] * x[7] + 2500 * x[4])),
                ceilings(of(400, 1400, 1100, 1, 1, 1)),
                List.of(of(3580, 5110, 6800, 10, 294, 389, 113, 392), of(3410, 4860, 3120, 308, 667, 172, 320, 673)),
                7049.24802,
                7589.89089);
    }

    /**
     * A low-pass filter: the gain at twice the band's edge, with a gain of at least 0.94 at ten frequencies within it.
     */
    private static Design ladder() {
        return new Design(
                "ladder-filter",
                copies(5, 0.2),
                copies(5, 5),
                parts -> join(gain(parts, 2), IntStream.rangeClosed(1, 10).mapToDouble(k -> gain(parts, k / 10.0))),
                Collections.nCopies(10, atLeast(0.94)),
                List.of(of(1.04, 1.93, 1.48, 1.7, 0.949), of(2.4, 0.476, 2.01, 0.53, 2.67)),
                0.00759868616,
                0.00886790672);
    }

    /** Shunt capacitors and series inductors by turns, between a source and a load of one ohm. */
    private static double gain(double[] parts, double frequency) {
        // From the load backwards, each part adds to the current or to the voltage in proportion to the other.
        Complex changed = Complex.ONE;
        Complex other = Complex.ONE;
        for (double part : parts) {
            Complex next = changed.add(other.multiply(new Complex(0, frequency * part)));
            changed = other;
            other = next;
        }
        return 2 / changed.add(other).norm();
    }

    private static List<Limit> ceilings(double[]... groups) {
        return Stream.of(groups)
                .flatMapToDouble(Arrays::stream)
                .mapToObj(Limit::atMost)
                .toList();
    }

    private static double[] join(double cost, DoubleStream outputs) {
        return DoubleStream.concat(DoubleStream.of(cost), outputs).toArray();
    }

    private static double[] copies(int count, double value) {
        return DoubleStream.generate(() -> value).limit(count).toArray();
    }

    private static double[] of(double... values) {
        return values;
    }
}
