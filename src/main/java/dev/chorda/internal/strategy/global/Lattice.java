package dev.chorda.internal.strategy.global;

import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.run.Course;
import java.util.BitSet;
import java.util.stream.IntStream;

/** All the choices of a problem whose variables are all discrete. If they are few, trying the rest ends the search. */
final class Lattice {
    /** The archive must still hold what has been tried. */
    private static final int MOST_CHOICES = 10_000;

    private final Course course;
    private final Space space;
    private final double size;

    Lattice(Course course) {
        this.course = course;
        space = course.space();
        double product = 1;
        for (int i = 0; i < space.dimension(); i++) {
            product *= space.isDiscrete(i) ? count(i) : Double.POSITIVE_INFINITY;
        }
        size = product;
    }

    private double count(int coordinate) {
        return space.upper()[coordinate] - space.lower()[coordinate] + 1;
    }

    /**
     * Returns whether the search has cost half of what trying every choice would. Its repeats then outweigh its skill.
     */
    boolean isWithinReach() {
        return size <= MOST_CHOICES && size <= 2 * course.evaluator().count();
    }

    /** Evaluates, as one batch, every choice that is still untried and that the cheap constraints allow. */
    void exhaust() {
        BitSet tried = new BitSet();
        for (Sample sample : course.archive().since(0)) {
            if (space.contains(sample.point())) {
                tried.set(index(sample.point()));
            }
        }
        course.evaluator()
                .sampler()
                .evaluateAll(IntStream.range(0, (int) size)
                        .filter(index -> !tried.get(index))
                        .mapToObj(this::choice)
                        .filter(point -> Scans.isAllowed(course, point))
                        .toArray(double[][]::new));
    }

    private int index(double[] point) {
        double index = 0;
        for (int i = point.length - 1; i >= 0; i--) {
            index = index * count(i) + Math.rint(point[i]) - space.lower()[i];
        }
        return (int) index;
    }

    private double[] choice(int index) {
        double[] point = new double[space.dimension()];
        for (int i = 0, rest = index; i < point.length; rest /= (int) count(i++)) {
            point[i] = space.lower()[i] + rest % count(i);
        }
        return point;
    }
}
