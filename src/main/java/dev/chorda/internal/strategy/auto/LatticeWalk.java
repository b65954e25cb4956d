package dev.chorda.internal.strategy.auto;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.strategy.auto.Choices.Entry;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Moves among neighbouring discrete values, with a continuous solve at each. A lattice has local minima even under a
 * convex function, so it descends again from random choices until the best has been found several times.
 */
final class LatticeWalk {
    /** A rival with as wide a basin would be missed in about 1 run in 2⁵. */
    private static final int CONFIRMATIONS = 5;

    /** For each pair of discrete coordinates, the descents in a row that may end without a gain. */
    private static final int PATIENCE = 200;

    private static final int MAX_PATIENCE = 3000;

    private final Course course;
    private final Space space;
    private final Choices choices;
    private final int[] discrete;

    LatticeWalk(Course course, Plan inner) {
        this.course = course;
        this.space = course.space();
        this.choices = new Choices(course, inner);
        this.discrete = choices.coordinates();
    }

    Sample search(Handover from) {
        if (course.constraints().count() == 0) {
            from.start(course);
        }
        Entry first = choices.polish(alongLines(choices.at(from.centre().point())), false);
        settleAt(first); // No neighbour is better, and all that follows only looks further.
        Entry exchanged = descend(first);
        Entry best = exchanged.isBetterThan(first) ? choices.polish(exchanged, false) : first;
        long patience = Math.min(MAX_PATIENCE, (long) PATIENCE * discrete.length * discrete.length);
        int found = 1;
        Set<List<Double>> minima = new HashSet<>();
        for (int fruitless = 0; found < confirmations(minima.size()) && fruitless < patience; fruitless++) {
            settleAt(best);
            Entry end = descend(choices.at(randomChoice(best)));
            minima.add(end.choice());
            if (end.isBetterThan(best)) {
                best = choices.polish(end, false);
                found = 1;
                fruitless = 0;
            } else if (end.choice().equals(best.choice()) || !best.isBetterThan(end)) {
                found++;
            }
        }
        if (course.doubt().level() > 0) {
            best = choices.polish(best, true);
        }
        course.claim(Claim.at(best.sample()));
        return best.sample();
    }

    private void settleAt(Entry best) {
        if (best.violation() == 0) {
            course.settle(true);
        }
    }

    /** Among many minima the lowest may have a narrow basin, so each doubling of their number asks for one more. */
    private static int confirmations(int minima) {
        return CONFIRMATIONS + Math.max(0, Math.getExponent((double) minima));
    }

    /** Ends at a choice that neither a move of one coordinate nor an exchange between two can improve. */
    private Entry descend(Entry start) {
        Entry current = alongLines(start);
        for (Entry next = exchange(current); next.isBetterThan(current); next = exchange(current)) {
            current = alongLines(next);
        }
        return current;
    }

    /** Ends at a choice that no move of one coordinate can improve. */
    private Entry alongLines(Entry start) {
        Entry current = start;
        Entry before;
        do { // Each pass gains, and the evaluator stops a run that is unbounded.
            before = current;
            for (int i : discrete) {
                current = alongLine(current, i);
            }
            course.finishIteration();
        } while (current.isBetterThan(before));
        return current;
    }

    /** Tries each neighbour along one coordinate. Where the values have an order, it goes on by doubling and halving. */
    private Entry alongLine(Entry start, int coordinate) {
        Entry current = start;
        boolean isOrdered = space.variable(coordinate).kind() != Variable.Kind.CATEGORICAL;
        for (double way : steps(start, coordinate)) {
            boolean growing = isOrdered;
            for (double factor = 1; factor >= 1; factor = growing ? 2 * factor : factor / 2) {
                Entry next = moved(isOrdered ? current : start, coordinate, factor * way);
                growing &= next.isBetterThan(current);
                current = next.isBetterThan(current) ? next : current;
            }
        }
        return current;
    }

    /** Returns the moves of a coordinate to its neighbouring values. */
    private double[] steps(Entry from, int coordinate) {
        Variable variable = space.variable(coordinate);
        double z = Math.rint(from.sample().point()[coordinate]);
        return Arrays.stream(variable.neighbours(variable.toUser(z)))
                .map(x -> variable.fromUser(x) - z)
                .toArray();
    }

    /**
     * Follows a valley or a constraint that runs across the axes: one step in one coordinate, made up for by another.
     */
    private Entry exchange(Entry current) {
        for (int i : discrete) {
            for (int j : discrete) {
                for (double step : i == j ? new double[0] : steps(current, i)) {
                    Entry next = alongLine(moved(current, i, step), j);
                    if (next.isBetterThan(current)) {
                        return next;
                    }
                }
            }
        }
        return current;
    }

    private Entry moved(Entry from, int coordinate, double step) {
        double[] point = from.sample().point().clone();
        point[coordinate] += step;
        space.clamp(point);
        return choices.at(point);
    }

    /** Draws each discrete coordinate from its range, or from around its best value where the range is open. */
    private double[] randomChoice(Entry best) {
        double[] point = best.sample().point().clone();
        for (int i : discrete) {
            double reach = Math.max(10, Math.abs(point[i]));
            boolean closed = Double.isFinite(space.upper()[i] - space.lower()[i]);
            double low = closed ? space.lower()[i] : Math.max(space.lower()[i], point[i] - reach);
            double high = closed ? space.upper()[i] : Math.min(space.upper()[i], point[i] + reach);
            point[i] = Vectors.clamp(low + Math.floor(course.random().uniform() * (high - low + 1)), low, high);
        }
        return point;
    }
}
