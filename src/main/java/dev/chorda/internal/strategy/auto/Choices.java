package dev.chorda.internal.strategy.auto;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Part;
import dev.chorda.internal.run.Plan;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The problem as a function of its discrete coordinates alone: for each choice of them, the best that the continuous
 * ones can do. Each choice is solved once, from a neighbour's solution, and remembered.
 */
final class Choices {
    /**
     * A choice with its solution.
     *
     * @param violation 0 if the sample is feasible, and infinite if it is feasible but has no value
     */
    record Entry(List<Double> choice, Sample sample, double violation) {
        boolean isBetterThan(Entry other) {
            return violation == other.violation ? sample.value() < other.sample.value() : violation < other.violation;
        }
    }

    /** Of the best value: enough to rank the choices. Only the best is solved to full accuracy. */
    private static final double RANKING_TOLERANCE = 1e-4;

    private final Course course;
    private final Plan inner;
    private final int[] discrete;
    private final Map<List<Double>, Entry> known = new HashMap<>();

    Choices(Course course, Plan inner) {
        this.course = course;
        this.inner = inner;
        Space space = course.space();
        discrete =
                IntStream.range(0, space.dimension()).filter(space::isDiscrete).toArray();
    }

    /** Returns the discrete coordinates. */
    int[] coordinates() {
        return discrete;
    }

    /** Returns the entry of a point's discrete coordinates, which are whole, solving from that point if it is new. */
    Entry at(double[] point) {
        List<Double> choice =
                Arrays.stream(discrete).mapToObj(i -> point[i] + 0.0).toList();
        Entry entry = known.get(choice);
        if (entry == null) {
            double size = Math.abs(course.archive().best().value());
            entry = solve(
                    choice,
                    point,
                    course.settings()
                            .rough(size > 0 ? RANKING_TOLERANCE * size : 0)
                            .tolerating(RANKING_TOLERANCE, 0),
                    inner.withoutSecondLook());
            known.put(choice, entry);
        }
        return entry;
    }

    /** Solves an entry again to full accuracy. */
    Entry polish(Entry entry, boolean refines) {
        if (discrete.length == course.dimension() || entry.violation() > 0) {
            return entry;
        }
        Settings settings = refines ? course.settings() : course.settings().rough(0);
        Entry polished = solve(entry.choice(), entry.sample().point(), settings, inner);
        boolean takes = polished.isBetterThan(entry) || (refines && polished.violation() == 0);
        known.put(entry.choice(), takes ? polished : entry);
        return takes ? polished : entry;
    }

    private Entry solve(List<Double> choice, double[] point, Settings settings, Plan plan) {
        course.evaluator().checkInterruption();
        Sample sample;
        boolean feasible = false;
        if (discrete.length < course.dimension()) {
            Space space = course.space();
            Part part = new Part(
                    course,
                    space.around(point, Vectors.of(point.length, i -> space.isDiscrete(i) ? 0 : Double.NaN)),
                    settings,
                    answer -> false);
            sample = part.run(() -> plan.run(part.course(), part.course().beginning(false)));
            part.offerLeader();
            feasible = part.course().ranking().mayHold(part.course().leader());
        } else {
            sample = course.ranking().meetsCheap(point)
                    ? course.evaluator().sampler().evaluate(point)
                    : Sample.unevaluated(point);
        }
        double violation = course.shortfall(sample);
        if (feasible || violation == 0) {
            violation = sample.failed() ? Double.POSITIVE_INFINITY : 0;
        }
        return new Entry(choice, sample, violation);
    }
}
