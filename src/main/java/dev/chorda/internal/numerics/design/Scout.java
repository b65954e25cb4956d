package dev.chorda.internal.numerics.design;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where to look when a point tells nothing of the way: it has no value, or its constraint is flat. The looks go from near
 * to far, and do not depend on what the earlier ones found.
 */
public final class Scout {
    /** In each coordinate's size. The second ring changes every sign, and does not land on zero. */
    private static final double[] NEAR_RINGS = {0.1, 1.5};

    private static final double[] FAR_RINGS = {12, 150};

    /** With more coordinates, a ring goes along a random few. */
    private static final int MOST_AXES = 8;

    private static final int MOST_IN_BOX = 50;

    private final Space space;
    private final double[] centre;
    private final RandomSource random;
    private final Set<List<Double>> seen = new HashSet<>();
    private final List<List<double[]>> looks = new ArrayList<>();

    private Scout(Space space, double[] centre, long seed) {
        this.space = space;
        this.centre = centre;
        random = new RandomSource(seed);
        seen.add(key(centre));
    }

    /** Returns batches of distinct points within the bounds: rings around a centre, and between them the whole box. */
    public static List<List<double[]>> around(Space space, double[] centre, long seed) {
        Scout scout = new Scout(space, centre, seed);
        Arrays.stream(NEAR_RINGS).forEach(radius -> scout.add(scout.ring(radius, false)));
        scout.add(scout.acrossBox(seed));
        Arrays.stream(FAR_RINGS).forEach(radius -> scout.add(scout.ring(radius, true)));
        return scout.looks;
    }

    /** A tiny start may be a stand-in for zero, so the far rings are in the user's units at least. */
    private List<double[]> ring(double radius, boolean isFar) {
        int n = centre.length;
        List<double[]> directions = new ArrayList<>(List.of(Vectors.filled(n, 1)));
        for (int k = 0; k < Math.min(n, MOST_AXES); k++) {
            int axis = n <= MOST_AXES ? k : random.below(n);
            directions.add(Vectors.of(n, i -> i == axis ? 1 : 0));
        }
        for (int k = 1; k < Math.min(n, MOST_AXES / 2) && !isFar; k++) {
            directions.add(Vectors.of(n, i -> random.uniform() < 0.5 ? 1 : -1));
        }
        double[] lengths = Vectors.of(n, i -> {
            double size = Math.max(Math.abs(centre[i]), isFar ? Math.max(1, 1 / space.scales()[i]) : 1);
            return space.isDiscrete(i) ? Math.ceil(radius * size) : radius * size;
        });
        return directions.stream()
                .flatMap(direction ->
                        Stream.of(1, -1).map(side -> Vectors.of(n, i -> centre[i] + side * lengths[i] * direction[i])))
                .toList();
    }

    private List<double[]> acrossBox(long seed) {
        int n = centre.length;
        SearchBox box = new SearchBox(space);
        double[] lower = Vectors.of(n, box::lower);
        double[] upper = Vectors.of(n, box::upper);
        Halton sequence = new Halton(n, seed);
        return IntStream.range(0, Math.min(MOST_IN_BOX, 8 + 4 * n))
                .mapToObj(k -> Halton.inBox(space, lower, upper, k == 0 ? Vectors.filled(n, 0.5) : sequence.point(k)))
                .toList();
    }

    private void add(List<double[]> points) {
        points.forEach(space::clamp);
        looks.add(points.stream().filter(point -> seen.add(key(point))).toList());
    }

    private List<Double> key(double[] point) {
        return Arrays.stream(space.toUser(point)).mapToObj(x -> x + 0.0).toList();
    }
}
