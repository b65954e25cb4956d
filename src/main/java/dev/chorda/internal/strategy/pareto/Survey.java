package dev.chorda.internal.strategy.pareto;

import dev.chorda.internal.evaluation.Front;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.util.Arrays;
import java.util.List;

/** A front at one moment, measured in a box a little wider than its own ranges, so that no unit matters. */
final class Survey {
    /** Of each range: how far the box reaches past the front's ends, so that they count too. */
    private static final double MARGIN = 0.1;

    final List<Sample> members;

    /** Of each objective; positive even for a front of one point. */
    final double[] ranges;

    final Staircase staircase;
    private final double[] reference;

    /** The volume between the best of each objective and the front. Unlike the box, a far outlier hardly changes it. */
    private final double openVolume;

    Survey(Front front) {
        members = List.copyOf(front.members());
        double[] ideal = front.ideal();
        double[] nadir = front.nadir();
        ranges = Vectors.of(
                ideal.length, k -> nadir[k] > ideal[k] ? nadir[k] - ideal[k] : ideal[k] == 0 ? 1 : Math.abs(ideal[k]));
        reference = Vectors.plus(nadir, MARGIN, ranges);
        staircase = new Staircase(members, reference);
        double box = Arrays.stream(Vectors.plus(reference, -1, ideal)).reduce(1, (a, b) -> a * b);
        openVolume = Math.max(box - staircase.volume(), box / 1000);
    }

    /** Returns the hypervolume that has been gained since an earlier survey, as a share of what is still open. */
    double gainSince(Survey earlier) {
        double gain = (staircase.volume() - new Staircase(earlier.members, reference).volume()) / openVolume;
        return gain > 0 ? Math.min(gain, 1) : 0;
    }
}
