package dev.chorda;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** Values as a simulator prints them. */
final class Printed {
    private Printed() {}

    static double[] all(int digits, double... values) {
        return Arrays.stream(values)
                .map(value ->
                        new BigDecimal(value).round(new MathContext(digits)).doubleValue())
                .toArray();
    }
}
