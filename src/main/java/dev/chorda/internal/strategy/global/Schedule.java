package dev.chorda.internal.strategy.global;

import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Shares the evaluations among the searches. The one that has had least for its share goes next. A gain on the best
 * point forgives a search part of what it has spent, so the shares move to whatever works on the function at hand.
 */
final class Schedule {
    /** The share of a search's debt that is left after it has gained. */
    private static final double AFTER_GAIN = 0.5;

    private static final class Row {
        private final Search search;
        private final double share;
        private final String reason;
        private double spent;
        private double forgivable;

        Row(Search search, double share, double spent, String reason) {
            this.search = search;
            this.share = share;
            this.spent = spent;
            this.reason = reason;
        }
    }

    private final Course course;
    private final List<Row> rows = new ArrayList<>();
    private final Minima minima;

    /** The evaluations of all turns. A turn without any counts as one, so that every run ends. */
    private long work;

    private long workAtGain;

    Schedule(Course course, Minima minima) {
        this.minima = minima;
        this.course = course;
    }

    /** Adds a search, whose first turn comes after about this many evaluations for each variable. */
    Schedule add(Search search, double share, double wait, String reason) {
        rows.add(new Row(search, share, share * wait * course.dimension(), reason));
        return this;
    }

    void takeTurn() {
        Row row = rows.stream()
                .filter(candidate -> candidate.search.isReady())
                .min(Comparator.comparingDouble(candidate -> candidate.spent / candidate.share))
                .orElseThrow();
        Sample leader = course.leader();
        long before = course.evaluator().count();
        course.findings().recordStage(row.search.name(), row.reason);
        row.search.takeTurn();
        long cost = Math.max(1, course.evaluator().count() - before);
        work += cost;
        row.spent += cost;
        row.forgivable += cost;
        if (minima.isAhead(course.leader(), leader, minima.margin(leader))) {
            renew();
            row.spent -= (1 - AFTER_GAIN) * row.forgivable;
            row.forgivable = 0;
        }
    }

    /** Counts as if there had just been a gain. */
    void renew() {
        workAtGain = work;
    }

    /** Returns the evaluations up to the last gain. */
    long untilGain() {
        return workAtGain;
    }

    long sinceGain() {
        return work - workAtGain;
    }
}
