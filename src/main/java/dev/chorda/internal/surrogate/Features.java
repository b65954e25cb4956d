package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The arguments d(x) of a quadratic model: each variable's offset from the centre in radii, and after those an entry
 * for each category that the data hold. The offsets are those of x, or of its logarithm where it is positive; the two
 * agree to first order. Stresses, masses and frequencies are nearly power laws, which are linear in logarithms.
 */
final class Features {
    /** Where a variable may reach 0, its logarithm is that of x plus this share of its axis's unit. */
    private static final double CLEARANCE = 0.01;

    private record Category(int variable, double index) {}

    private final double[] centre;
    private final double[] units;
    /** NaN where the offset is linear. */
    private final double[] shifts;

    private final List<Category> categories = new ArrayList<>();
    private final double categoryGap;

    /** A row for each site. */
    final double[][] data;

    Features(Cloud cloud, List<Site> sites, double radius, boolean logarithmic) {
        centre = sites.get(0).x;
        categoryGap = Cloud.CATEGORY_GAP / (Math.sqrt(2) * radius);
        units = new double[centre.length];
        shifts = new double[centre.length];
        for (int i = 0; i < centre.length; i++) {
            int variable = i;
            Axis axis = cloud.axis(i);
            double lower = axis.variable().lower();
            boolean positive = lower >= 0
                    && sites.stream().allMatch(site -> site.x[variable] >= (lower > 0 ? Double.MIN_NORMAL : 0));
            units[i] = axis.isCategorical() ? Double.POSITIVE_INFINITY : radius * axis.slope(centre[i]);
            shifts[i] = !logarithmic || !positive ? Double.NaN : lower > 0 ? 0 : CLEARANCE * axis.unit();
            if (axis.isCategorical()) {
                sites.stream()
                        .map(site -> new Category(variable, site.x[variable]))
                        .distinct()
                        .forEach(categories::add);
            }
        }
        data = sites.stream().map(site -> at(site.x)).toArray(double[][]::new);
    }

    boolean hasLogarithms() {
        return Arrays.stream(shifts).anyMatch(Double::isFinite);
    }

    double[] at(double[] x) {
        double[] d = new double[x.length + categories.size()];
        for (int i = 0; i < x.length; i++) {
            double offset = x[i] - centre[i];
            double size = centre[i] + shifts[i];
            d[i] = (Double.isNaN(size) ? offset : size * StrictMath.log1p(offset / size)) / units[i];
        }
        for (int k = 0; k < categories.size(); k++) {
            Category category = categories.get(k);
            d[x.length + k] = (x[category.variable()] == category.index() ? categoryGap : 0)
                    - (centre[category.variable()] == category.index() ? categoryGap : 0);
        }
        return d;
    }

    /** Returns the derivative of each variable's entry by that variable. */
    double[] slopes(double[] x) {
        return Vectors.of(
                x.length, i -> (Double.isNaN(shifts[i]) ? 1 : (centre[i] + shifts[i]) / (x[i] + shifts[i])) / units[i]);
    }
}
