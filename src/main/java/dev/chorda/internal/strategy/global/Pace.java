package dev.chorda.internal.strategy.global;

import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Course;

/** Watches one descent, and says when going on would teach the search nothing. */
final class Pace {
    /** In evaluations for each variable, and one more: a gradient and a step or two. */
    private static final double STRETCH = 1.5;

    /** Under constraints the iterates may all be infeasible for a while, and the answer then stands still. */
    private static final double STRETCH_UNDER_CONSTRAINTS = 6;

    /** A trailing descent is given up if at its pace it would need more stretches than this to take the lead. */
    private static final double HOPELESS = 10;

    /** A leading descent may gain nothing for this many stretches, which is what its own stopping tests take. */
    private static final double LEADING_PATIENCE = 4;

    private final Course course;
    private final Minima minima;
    private final Sample rival;
    private final double stretch;
    private Sample marked;
    private long markedAt;

    Pace(Course course, Minima minima) {
        this.course = course;
        this.minima = minima;
        rival = course.leader();
        stretch = (course.isConstrained() ? STRETCH_UNDER_CONSTRAINTS : STRETCH) * (course.dimension() + 1);
        marked = Sample.unevaluated(rival.point());
        markedAt = course.evaluator().count();
    }

    /** Takes the descent's answer after each iteration. */
    boolean leadsNowhere(Sample current) {
        boolean feasible = !current.failed() && course.ranking().mayHold(current);
        if (feasible && minima.attracts(current)) {
            return true;
        }
        boolean trails = feasible && minima.isAhead(rival, current, 0);
        if (minima.isAhead(current, marked, trails ? (current.value() - rival.value()) / HOPELESS : 0)) {
            marked = current;
            markedAt = course.evaluator().count();
        }
        return course.evaluator().count() - markedAt > (trails ? 1 : LEADING_PATIENCE) * stretch;
    }
}
