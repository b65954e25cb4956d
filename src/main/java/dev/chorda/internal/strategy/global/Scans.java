package dev.chorda.internal.strategy.global;

import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Searches the whole range of one coordinate at a time. If the function is a sum of functions of one variable, what a
 * {@link Slice} has learned holds wherever the other coordinates go, and the scans find the lowest minimum by
 * themselves. Otherwise each slice is a fresh one through the best point.
 */
final class Scans implements Search {
    /** The points of a fresh slice: enough to find a second dip and close in on it. */
    private static final int FRESH_POINTS = 16;

    /** Differences that cancel to this share of their size show no interaction. */
    private static final double ADDITIVE = 1e-6;

    /** Interactions can hide in one split of the variables, but hardly in this many. */
    private static final int SPLITS = 2;

    /** Of a range: the test moves each variable by once to twice this. */
    private static final double SHORTEST_MOVE = 0.2;

    private final Course course;
    private final SearchBox region;
    private final Minima minima;
    private final int batchSize;
    private final @Nullable Slice[] slices;
    private Sample base;
    private boolean separable;
    private int turns;
    private int idleTurns;

    Scans(Course course, SearchBox region, Minima minima, int batchSize) {
        this.course = course;
        this.region = region;
        this.minima = minima;
        this.batchSize = batchSize;
        slices = new Slice[course.dimension()];
        base = course.leader();
        separable = !course.isConstrained() && !base.failed();
        for (int split = 0; split < SPLITS && separable && slices.length > 1; split++) {
            separable = addsUp();
        }
    }

    /** Returns whether f(x) + f(y) stays the same when x and y exchange some of their coordinates. */
    private boolean addsUp() {
        double[] x = base.point();
        // Towards the middle, the corners also serve the searches that follow as a first design.
        double[] y = Vectors.of(x.length, i -> {
            double side = x[i] - region.lower(i) < region.width(i) / 2 ? 1 : -1;
            double moved = x[i]
                    + side
                            * region.width(i)
                            * (SHORTEST_MOVE + SHORTEST_MOVE * course.random().uniform());
            return course.space().isDiscrete(i) ? Math.rint(moved) : moved;
        });
        for (int i = 0; i < x.length; i++) { // A discrete value that is drawn again would hide its interactions.
            y[i] = y[i] != x[i] ? y[i] : x[i] > region.lower(i) ? region.lower(i) : region.upper(i);
        }
        double[] first = x.clone();
        double[] second = y.clone();
        int kept = course.random().below(x.length);
        for (int i = 0; i < x.length; i++) {
            if (i != kept && (i == (kept + 1) % x.length || course.random().below(2) == 0)) {
                first[i] = y[i];
                second[i] = x[i];
            }
        }
        Sample[] corners = course.evaluator().evaluateAll(new double[][] {first, second, y});
        double one = corners[0].value() - base.value();
        double other = corners[1].value() - base.value();
        double both = corners[2].value() - base.value();
        return Math.abs(one + other - both)
                < Math.min(
                        ADDITIVE * Math.max(Math.abs(one), Math.abs(other)),
                        Math.min(Math.abs(one), Math.abs(other)) / 2);
    }

    boolean isSeparable() {
        return separable;
    }

    @Override
    public String name() {
        return "coordinate scan";
    }

    @Override
    public boolean isReady() {
        return !course.leader().failed() && (idleTurns < slices.length || isBehind());
    }

    private boolean isBehind() {
        return minima.isAhead(course.leader(), base, minima.margin(base));
    }

    @Override
    public void takeTurn() {
        if (isBehind() && (!separable || idleTurns >= slices.length)) {
            base = course.leader();
            Arrays.fill(slices, null);
        }
        int i = turns++ % slices.length;
        Slice slice = slices[i];
        if (slice == null) {
            slice = new Slice(region.lower(i), region.upper(i), course.space().isDiscrete(i), base.point()[i]);
        }
        Sample before = base;
        int points = 0;
        for (int batch = 1; batch > 0 && points < (separable ? 1 : FRESH_POINTS); points += batch) {
            batch = extend(slice, i);
        }
        idleTurns = points == 0 ? idleTurns + 1 : 0;
        if (base.number() != before.number()) {
            minima.suspect(base);
            if (!separable) {
                Arrays.fill(slices, null);
            }
        }
        slices[i] = slice;
        course.finishIteration();
    }

    /**
     * Evaluates a batch on a slice through the base, moves the base to any better point, and returns the batch's size.
     */
    private int extend(Slice slice, int coordinate) {
        List<double[]> points = new ArrayList<>();
        for (int k = 0; k < batchSize; k++) {
            double[] point = base.point().clone();
            point[coordinate] = slice.next(course.random());
            if (!Double.isNaN(point[coordinate])) {
                slice.add(point[coordinate], Double.NaN);
                points.add(point);
            }
        }
        double offset = slice.height(base.point()[coordinate]) - base.value();
        double[][] admitted =
                points.stream().filter(point -> isAllowed(course, point)).toArray(double[][]::new);
        for (Sample sample : course.evaluator().evaluateAll(admitted)) {
            if (!sample.failed() && course.ranking().mayHold(sample)) {
                slice.add(sample.point()[coordinate], sample.value() + offset);
                base = minima.isAhead(sample, base, 0) ? sample : base;
            }
        }
        return points.size();
    }

    /** Returns whether a point meets the cheap constraints, and so is worth evaluating. */
    static boolean isAllowed(Course course, double[] point) {
        CheapConstraints cheap = course.constraints();
        return cheap.admits(point) && course.ranking().meetsCheap(point);
    }
}
