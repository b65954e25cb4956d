package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.design.Halton;
import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import java.util.stream.IntStream;

/** A box of the run's space as the unit cube, in which the processes live. A category keeps its index. */
public final class Cube {
    private final Space space;
    private final double[] lower;
    private final double[] upper;
    private final boolean[] categorical;

    /** Takes the whole of a space in which {@link #openCoordinates} finds none. */
    public Cube(Space space) {
        this(space, space.lower(), space.upper());
    }

    private Cube(Space space, double[] lower, double[] upper) {
        this.space = space;
        this.lower = lower;
        this.upper = upper;
        categorical = new boolean[space.dimension()];
        for (int i = 0; i < categorical.length; i++) {
            categorical[i] = space.variable(i).kind() == Variable.Kind.CATEGORICAL;
        }
    }

    /** Returns the coordinates that lack a bound, or whose bounds were only typed to be out of the way. */
    public static int[] openCoordinates(Space space) {
        SearchBox box = new SearchBox(space);
        return IntStream.range(0, space.dimension())
                .filter(i -> !box.isClosed(i))
                .toArray();
    }

    /** Returns the part that lies within a share of each range from a point. It keeps every category. */
    Cube around(double[] z, double share) {
        double[] reach = Vectors.of(
                z.length,
                i -> categorical[i] ? width(i) : space.isDiscrete(i) ? Math.ceil(share * width(i)) : share * width(i));
        return new Cube(
                space,
                Vectors.of(z.length, i -> Math.max(lower[i], rounded(i, z[i]) - reach[i])),
                Vectors.of(z.length, i -> Math.min(upper[i], rounded(i, z[i]) + reach[i])));
    }

    private double rounded(int i, double z) {
        return space.isDiscrete(i) ? Math.rint(z) : z;
    }

    private double width(int i) {
        return upper[i] - lower[i];
    }

    /** Returns which coordinates are categories; nobody writes to it. */
    public boolean[] categorical() {
        return categorical;
    }

    public boolean contains(double[] z) {
        return IntStream.range(0, z.length).allMatch(i -> lower[i] <= z[i] && z[i] <= upper[i]);
    }

    /** Returns the place of a point of the space. */
    public double[] place(double[] z) {
        return Vectors.of(z.length, i -> (rounded(i, z[i]) - lower[i]) / (categorical[i] ? 1 : width(i)));
    }

    /** Returns the point of the space that these shares of the ranges stand for. Discrete values are equally likely. */
    public double[] spread(double[] shares) {
        return Halton.inBox(space, lower, upper, shares);
    }

    /** Returns a point of the space whose continuous variables are moved by a multiple of a change in the cube. */
    double[] moved(double[] z, double factor, double[] change) {
        return Vectors.of(
                z.length,
                i -> space.isDiscrete(i)
                        ? z[i]
                        : Vectors.clamp(z[i] + factor * change[i] * width(i), lower[i], upper[i]));
    }

    /** Returns a random point of the space, about a share of each range from another. Categories change now and then. */
    double[] near(double[] z, double share, RandomSource random) {
        // With many variables, a move along a few of them spoils less of what has been gained (Regis and Shoemaker,
        // 2013).
        double moving = Math.max(random.uniform(), 2.0 / z.length);
        return Vectors.of(z.length, i -> {
            if (categorical[i]) {
                return random.below(z.length + 1) == 0 ? lower[i] + random.below((int) width(i) + 1) : Math.rint(z[i]);
            }
            double moved = z[i] + (random.uniform() < moving ? share * width(i) * random.gaussian() : 0);
            return Vectors.clamp(
                    space.isDiscrete(i) ? Math.floor(moved + random.uniform()) : moved, lower[i], upper[i]);
        });
    }

    /** Returns about how many faces a place lies on: each ordered coordinate counts from 0 in the middle to 1 at an end. */
    double facesAt(double[] place) {
        double sum = 0;
        for (int i = 0; i < place.length; i++) {
            sum += categorical[i] ? 0 : Vectors.square(Vectors.square(2 * place[i] - 1));
        }
        return sum;
    }

    /** Returns the largest difference between two places. */
    public static double separation(double[] u, double[] v) {
        double largest = 0;
        for (int i = 0; i < u.length; i++) {
            largest = Math.max(largest, Math.abs(u[i] - v[i]));
        }
        return largest;
    }
}
