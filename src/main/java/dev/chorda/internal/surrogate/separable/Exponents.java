package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The shape of a separable model: the function, or its logarithm, is a sum of one power of each variable. The powers
 * (1, 1) make it linear, (1, -1) is Fleury and Braibant's CONLIN (1986), and (0, 0) in logarithms is a power law.
 *
 * @param rising the power of the variables with which the function rises
 * @param falling that of the others
 */
public record Exponents(int rising, int falling, boolean logarithmic) {
    static final Exponents LINEAR = new Exponents(1, 1, false);
    static final Exponents POWER_LAW = new Exponents(0, 0, true);

    static final List<Exponents> ALL = Stream.concat(
                    IntStream.rangeClosed(-Powers.HIGHEST, Powers.HIGHEST)
                            .boxed()
                            .flatMap(p -> Stream.of(new Exponents(p, p, false), new Exponents(p, -p, false))),
                    Stream.of(POWER_LAW, new Exponents(1, 1, true), new Exponents(-1, -1, true)))
            .distinct()
            .toList();

    /**
     * Returns the sum of powers that lies above (side 1) or below (side -1) any sum of products of this degree, by the
     * inequality of the arithmetic and the geometric mean.
     */
    static Exponents bounding(double degree, int side) {
        int power = side * (int) Vectors.clamp(Math.rint(degree), 1, Powers.HIGHEST);
        return new Exponents(power, -power, false);
    }
}
