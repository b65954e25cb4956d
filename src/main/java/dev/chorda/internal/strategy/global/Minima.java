package dev.chorda.internal.strategy.global;

import dev.chorda.internal.numerics.design.SearchBox;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Where searches have ended. An end is only a candidate until a descent has converged there and had its second look.
 * Both lists hold distinct places, the best first.
 */
final class Minima {
    /** Each list is cut to this length, so that a turn's own time does not grow with the run. */
    private static final int KEPT = 50;

    /** A candidate is worth confirming if it may be among this many best minima. */
    static final int WANTED = 5;

    /** As a share of the region: nobody would call two points this close different designs. */
    private static final double SAME_PLACE = 1e-3;

    /** Under noise the descents into one minimum end about this far apart. */
    private static final double SAME_PLACE_UNDER_NOISE = 0.05;

    /** As a share of the region: a higher point this near a known end is taken to be on its way there. */
    private static final double SAME_BASIN = 0.02;

    /** Descents reach one minimum to within this share of its value, or of its fall from the start. */
    private static final double SAME_VALUE = 1e-7;

    private final Course course;
    private final SearchBox region;
    private final List<Sample> confirmed = new ArrayList<>();
    private final List<Sample> candidates = new ArrayList<>();

    Minima(Course course, SearchBox region) {
        this.course = course;
        this.region = region;
    }

    /** Returns whether a sample ranks ahead of another by more than this margin in value. */
    boolean isAhead(Sample sample, Sample other, double margin) {
        return !sample.failed()
                && (other.failed()
                        || Ranking.isAhead(
                                shortfall(sample), sample.value() + margin, shortfall(other), other.value()));
    }

    private double shortfall(Sample sample) {
        return course.ranking().mayHold(sample) ? 0 : course.shortfall(sample);
    }

    /** Returns the least gain on a sample that makes another a different answer. */
    double margin(Sample sample) {
        double scale = Math.min(Math.abs(sample.value()), course.gainAt(sample));
        return Math.max(
                Math.max(course.luck(), course.settings().negligible(sample.value())),
                Math.max(SAME_VALUE * scale, SAME_VALUE * SAME_VALUE * course.gainAt(sample)));
    }

    /** Returns whether a descent at this feasible sample is heading for a confirmed minimum. */
    boolean attracts(Sample sample) {
        return confirmed.stream()
                .anyMatch(minimum -> isNear(sample, minimum, SAME_BASIN) && minimum.value() < sample.value());
    }

    /** Returns whether a sample is a confirmed minimum, or as good as one. */
    boolean holds(Sample sample) {
        return !confirmed.isEmpty() && !isAhead(sample, confirmed.get(0), margin(confirmed.get(0)));
    }

    private boolean isNear(Sample sample, Sample other, double distance) {
        double[] x = sample.point();
        double[] y = other.point();
        return region.distance(x, y) < distance && course.space().isSameChoice(x, y);
    }

    void suspect(Sample end) {
        if (!end.failed()
                && course.ranking().mayHold(end)
                && confirmed.stream().noneMatch(minimum -> explains(minimum, end))) {
            insert(candidates, end, SAME_BASIN);
        }
    }

    void confirm(Sample minimum) {
        insert(confirmed, minimum, course.luck() > 0 ? SAME_PLACE_UNDER_NOISE : SAME_PLACE);
        candidates.removeIf(candidate -> explains(minimum, candidate));
        course.findings().recordMinima(confirmed);
    }

    private boolean explains(Sample minimum, Sample end) {
        return isNear(end, minimum, SAME_BASIN) && !isAhead(end, minimum, margin(minimum));
    }

    private void insert(List<Sample> list, Sample sample, double distance) {
        if (list.stream().noneMatch(other -> isNear(sample, other, distance) && other.value() < sample.value())) {
            list.removeIf(other -> isNear(sample, other, distance));
            list.add(sample);
            list.sort(Comparator.comparingDouble(Sample::value));
            list.subList(Math.min(KEPT, list.size()), list.size()).clear();
        }
    }

    boolean hasCandidate() {
        return !candidates.isEmpty()
                && (confirmed.size() < WANTED
                        || candidates.get(0).value() < confirmed.get(WANTED - 1).value());
    }

    /** Removes the best candidate, and returns it. */
    Sample takeCandidate() {
        return candidates.remove(0);
    }
}
