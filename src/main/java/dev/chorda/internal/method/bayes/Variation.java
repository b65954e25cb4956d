package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.design.Halton;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.surrogate.process.Belief;
import dev.chorda.internal.surrogate.process.Emulator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a quantity varies over the whole box, by a process through evaluations that were made for any purpose: Sobol's
 * indices of its mean, and its main effects (Oakley and O'Hagan, 2004). Each variable is uniform in its coordinate.
 */
public final class Variation {
    /** Beyond this the points that a process can take do not show a box. */
    private static final int MOST_VARIABLES = 30;

    private static final int MOST_POINTS = 160;

    /** Of a range. A search crowds around its answer, where each point predicts the next and says nothing of the box. */
    private static final double SPACING = 0.08;

    /** For each variable: the fewest points whose errors say anything. */
    private static final int FEWEST_POINTS = 4;

    /** Of the variance: the most that may be missed at points that are left out, or be in doubt across the box. */
    private static final double MOST_UNEXPLAINED = 0.15;

    /** Of the points. With more failures, too much of the box has no value to average. */
    private static final double MOST_FAILED = 0.25;

    /** The points of the box over which a variance is summed, and those for each average of a main effect. */
    private static final int SAMPLE = 512;

    private static final int AVERAGED = 128;

    /** The values of a variable at which its main effect is given. A discrete one with fewer has its own. */
    private static final int LEVELS = 17;

    /**
     * A variable's part in the variation.
     *
     * @param alone the share of the variance that it explains by itself
     * @param inAll the same with all its interactions
     * @param levels some of its coordinates, from the lowest to the highest
     * @param averages the quantity at each, averaged over the other variables
     */
    public record Effect(double alone, double inAll, double[] levels, List<Belief> averages) {}

    private final Space space;
    private final Cube cube;
    private final Emulator emulator;
    private final List<double[]> sample = new ArrayList<>();
    private final double[] means;
    private final double variance;
    private final double doubt;
    private final double explained;

    private Variation(Space space, List<double[]> places, double[] values, boolean isRandom) {
        this.space = space;
        cube = new Cube(space);
        emulator = new Emulator(cube.categorical(), isRandom);
        emulator.learnOnce(places, values);
        Halton sequence = new Halton(space.dimension(), 0);
        for (int k = 0; k < SAMPLE; k++) {
            sample.add(cube.place(cube.spread(sequence.point(k))));
        }
        means = Vectors.of(SAMPLE, k -> emulator.mean(sample.get(k)));
        double middle = Vectors.mean(means);
        doubt = meanSquare(AVERAGED, k -> emulator.belief(sample.get(k)).deviation());
        variance = meanSquare(SAMPLE, k -> means[k] - middle) + doubt;
        double[] errors = emulator.errorsLeavingOut();
        explained = 1 - meanSquare(errors.length, k -> errors[k]);
    }

    /** Returns the mean square of some changes of the quantity, in its spreads so that no square overflows. */
    private double meanSquare(int count, IntToDoubleFunction change) {
        return Vectors.mean(Vectors.of(count, k -> Vectors.square(change.applyAsDouble(k) / emulator.spread())));
    }

    /** Takes points of the space with their values, NaN after a failure. Gives nothing unless they support a process. */
    public static Optional<Variation> of(Space space, List<double[]> points, double[] values) {
        int n = space.dimension();
        if (n == 0 || n > MOST_VARIABLES || Cube.openCoordinates(space).length > 0) {
            return Optional.empty();
        }
        Cube cube = new Cube(space);
        List<double[]> places = points.stream().map(cube::place).toList();
        int[] apart = apart(places, Math.min(SPACING, SPACING * n / FEWEST_POINTS));
        int[] valued =
                Arrays.stream(apart).filter(k -> Double.isFinite(values[k])).toArray();
        if (valued.length < Math.max(FEWEST_POINTS * (n + 1), (1 - MOST_FAILED) * apart.length)) {
            return Optional.empty();
        }
        List<double[]> at = Arrays.stream(valued).mapToObj(places::get).toList();
        double[] seen = Vectors.of(valued.length, k -> values[valued[k]]);
        // Whether fine detail is noise is not known here, so both views are tried.
        return Stream.of(new Variation(space, at, seen, false), new Variation(space, at, seen, true))
                .max(Comparator.comparingDouble(Variation::explained))
                .filter(Variation::isSupported);
    }

    /** Returns the indices of some places, of which each is the furthest from those before it. */
    private static int[] apart(List<double[]> places, double spacing) {
        double[] clearances = Vectors.filled(places.size(), Double.POSITIVE_INFINITY);
        IntStream.Builder chosen = IntStream.builder();
        for (int count = 0; count < MOST_POINTS && Vectors.maxNorm(clearances) >= spacing; count++) {
            int next = Vectors.indexOfLargest(clearances);
            chosen.add(next);
            Arrays.setAll(clearances, k -> Math.min(clearances[k], Cube.separation(places.get(k), places.get(next))));
        }
        return chosen.build().toArray();
    }

    /** Points along one path predict each other well too, so the process must also be sure where there are none. */
    private boolean isSupported() {
        return explained >= 1 - MOST_UNEXPLAINED && variance > Vectors.EPSILON && doubt <= MOST_UNEXPLAINED * variance;
    }

    /** Returns the share of the values' variance that is predicted when each is left out in turn. */
    public double explained() {
        return explained;
    }

    public Effect effect(int coordinate) {
        double lower = space.lower()[coordinate];
        double width = space.upper()[coordinate] - lower;
        boolean hasFew = cube.categorical()[coordinate] || (space.isDiscrete(coordinate) && width < LEVELS);
        double[] levels = Vectors.of(hasFew ? (int) width + 1 : LEVELS, k -> {
            double z = lower + (hasFew ? k : k * width / (LEVELS - 1));
            return space.isDiscrete(coordinate) ? Math.rint(z) : z;
        });
        List<Belief> averages = new ArrayList<>();
        for (double level : levels) {
            double place = (level - lower) / (cube.categorical()[coordinate] ? 1 : width);
            averages.add(emulator.average(sample.stream()
                    .limit(AVERAGED)
                    .map(other -> with(other, coordinate, place))
                    .toList()));
        }
        double[] weights = Vectors.of(levels.length, k -> hasFew ? 1 : k == 0 || k == LEVELS - 1 ? 1 : 2 + 2 * (k % 2));
        Vectors.scale(1 / Vectors.sum(weights), weights); // Simpson's rule.
        double middle = Vectors.dot(
                weights, Vectors.of(levels.length, k -> averages.get(k).mean()));
        double alone = Vectors.dot(
                weights,
                Vectors.of(levels.length, k -> Vectors.square((averages.get(k).mean() - middle) / emulator.spread())));
        double inAll = totalShare(coordinate);
        return new Effect(
                Math.min(1, alone / variance),
                Vectors.clamp(inAll, Math.min(1, alone / variance), 1),
                levels,
                averages);
    }

    /** Half the mean square of the change when only this variable is drawn anew (Jansen, 1999). */
    private double totalShare(int coordinate) {
        Halton sequence = new Halton(space.dimension() + 1, 0);
        return meanSquare(SAMPLE, k -> {
                    double[] shares = Vectors.filled(space.dimension(), sequence.point(k)[space.dimension()]);
                    double drawn = cube.place(cube.spread(shares))[coordinate];
                    return means[k] - emulator.mean(with(sample.get(k), coordinate, drawn));
                })
                / (2 * variance);
    }

    private static double[] with(double[] place, int coordinate, double value) {
        double[] changed = place.clone();
        changed[coordinate] = value;
        return changed;
    }
}
