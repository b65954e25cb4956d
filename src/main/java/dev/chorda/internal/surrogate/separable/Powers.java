package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.surrogate.Axis;
import java.util.List;

/**
 * The powers of each variable at one point, which all models share. With t the offset from an anchor along an axis,
 * the power p is (exp(kt) - 1)/k. On a logarithmic axis k is such that this is (x/x₀)ᵖ, but for a constant and a factor.
 * On any other k = p - 1, so that the power 1 is linear there too.
 */
public final class Powers {
    /** The loss of pressure in a pipe goes with the fifth power of its bore. */
    static final int HIGHEST = 5;

    private static final int COUNT = 2 * HIGHEST + 1;

    final double[] offsets;

    /** These three hold the power, its derivative by t, and k, at {@link #index}. */
    final double[] rises;

    final double[] slopes;
    final double[] rates;

    Powers(List<Axis> axes, double[] offsets) {
        this.offsets = offsets;
        rises = new double[COUNT * offsets.length];
        slopes = new double[rises.length];
        rates = new double[rises.length];
        for (int i = 0; i < offsets.length; i++) {
            boolean isLogarithmic = axes.get(i).shape() == Axis.Shape.LOGARITHMIC;
            for (int power = -HIGHEST; power <= HIGHEST; power++) {
                double rate = isLogarithmic ? power * axes.get(i).unit() : power - 1;
                double growth = StrictMath.expm1(rate * offsets[i]);
                rises[index(i, power)] = rate == 0 ? offsets[i] : growth / rate;
                slopes[index(i, power)] = 1 + growth;
                rates[index(i, power)] = rate;
            }
        }
    }

    static int index(int variable, int power) {
        return COUNT * variable + power + HIGHEST;
    }
}
