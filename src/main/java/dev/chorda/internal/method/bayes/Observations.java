package dev.chorda.internal.method.bayes;

import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The evaluations that the processes learn from: the archive's, earlier runs' too, thinned to those that tell most. */
final class Observations {
    /** A process on more points would take longer for a step than it is worth. */
    static final int CAPACITY = 400;

    /** Of a range. Closer points of an exact function only show detail, which is for the local models. */
    private static final double SPACING = 0.005;

    /** An evaluation, with its place in the cube, and whether that meets the cheap constraints. */
    record Row(Sample sample, double[] place, boolean isAllowed) {}

    final List<Row> valued = new ArrayList<>();
    final List<Row> failed = new ArrayList<>();
    private final Context context;
    private final Cube cube;
    private final Set<List<Double>> tried = new HashSet<>();
    private double spacing;
    private long mark;

    Observations(Context context, Cube cube, boolean isRandom) {
        this.context = context;
        this.cube = cube;
        spacing = isRandom || context.outputs().objectiveCount() > 1 ? 0 : SPACING;
    }

    /** Takes in what the archive has gained, and returns whether there was anything. */
    boolean catchUp() {
        List<Sample> gained = context.archive().since(mark);
        mark = context.archive().added();
        for (Sample sample : gained) {
            if (cube.contains(sample.point())) {
                Row row = new Row(
                        sample, cube.place(sample.point()), context.ranking().meetsCheap(sample.point()));
                tried.add(key(row.place()));
                add(row);
            }
            while (valued.size() + failed.size() > CAPACITY) {
                thin();
            }
        }
        return !gained.isEmpty();
    }

    /** Of points that are too close together, the best stays. */
    private void add(Row row) {
        List<Row> kind = row.sample().failed() ? failed : valued;
        Predicate<Row> isClose = other -> isClose(row.place(), other.place());
        if (kind.stream().filter(isClose).allMatch(other -> isAhead(row.sample(), other.sample()))) {
            kind.removeIf(isClose);
            kind.add(row);
        }
    }

    private boolean isClose(double[] u, double[] v) {
        return Cube.separation(u, v) < spacing;
    }

    private void thin() {
        List<Row> all = new ArrayList<>(valued);
        all.addAll(failed);
        valued.clear();
        failed.clear();
        spacing = Math.max(SPACING, 1.2 * spacing);
        all.forEach(this::add);
    }

    private boolean isAhead(Sample sample, Sample other) {
        return !sample.failed()
                && Ranking.isAhead(context.shortfall(sample), sample.value(), context.shortfall(other), other.value());
    }

    /** Returns whether a place has been evaluated, or is so close to an observation that it might never be learned from. */
    boolean has(double[] place) {
        return tried.contains(key(place))
                || valued.stream().anyMatch(row -> isClose(place, row.place()))
                || failed.stream().anyMatch(row -> isClose(place, row.place()));
    }

    private static List<Double> key(double[] place) {
        return Arrays.stream(place).boxed().toList();
    }

    static List<double[]> places(List<Row> rows) {
        return rows.stream().map(Row::place).toList();
    }
}
