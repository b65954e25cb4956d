package dev.chorda.internal.auto;

import dev.chorda.Termination;
import dev.chorda.internal.auto.Profile.Entry;
import dev.chorda.internal.interpolation.Radii;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Space;
import java.util.function.BiFunction;

/**
 * Moves among neighbouring discrete values, with a continuous solve at each. A lattice has local minima even under a
 * convex function, so it descends again from random choices until the best has been found several times.
 */
final class LatticeSearch {
    /** A rival with as wide a basin would be missed in about 1 run in 2⁵. */
    private static final int CONFIRMATIONS = 5;

    /** For each pair of discrete coordinates, the descents in a row that may end without a gain. */
    private static final int PATIENCE = 200;

    private static final int MAX_PATIENCE = 3000;

    private final Evaluator evaluator;
    private final Space space;
    private final Profile profile;
    private final int[] discrete;

    LatticeSearch(Evaluator evaluator, BiFunction<Evaluator, Radii, Method> methods) {
        this.evaluator = evaluator;
        this.space = evaluator.space();
        this.profile = new Profile(evaluator, methods);
        this.discrete = profile.coordinates();
    }

    Termination search() {
        if (evaluator.constraints().count() == 0) {
            evaluator.start();
        }
        Entry best = profile.polish(descend(profile.at(space.start())), false);
        long patience = Math.min(MAX_PATIENCE, (long) PATIENCE * discrete.length * discrete.length);
        int found = 1;
        for (int fruitless = 0; found < CONFIRMATIONS && fruitless < patience; fruitless++) {
            if (best.violation() == 0) {
                evaluator.findings().markConverged();
            }
            Entry end = descend(profile.at(randomChoice(best)));
            if (end.isBetterThan(best)) {
                best = profile.polish(end, false);
                found = 1;
                fruitless = 0;
            } else if (end.choice().equals(best.choice()) || !best.isBetterThan(end)) {
                found++;
            }
        }
        if (!Double.isNaN(evaluator.findings().noiseLevel())) {
            best = profile.polish(best, evaluator.settings().refines());
        }
        evaluator.nominate(best.sample());
        return Termination.CONVERGED;
    }

    /** Ends at a choice that neither a move of one coordinate nor an exchange between two can improve. */
    private Entry descend(Entry start) {
        Entry current = start;
        while (true) { // Each pass gains, and the evaluator stops a run that is unbounded.
            Entry next = current;
            for (int i : discrete) {
                next = alongLine(next, i);
            }
            next = next.isBetterThan(current) ? next : exchange(current);
            evaluator.finishIteration();
            if (!next.isBetterThan(current)) {
                return current;
            }
            current = next;
        }
    }

    /** Steps along one coordinate, doubling the step while it gains and halving it when it does not. */
    private Entry alongLine(Entry start, int coordinate) {
        Entry current = start;
        for (int sign = -1; sign <= 1; sign += 2) {
            boolean growing = true;
            for (double step = 1; step >= 1; step = growing ? 2 * step : step / 2) {
                Entry next = moved(current, coordinate, sign * step);
                growing &= next.isBetterThan(current);
                current = next.isBetterThan(current) ? next : current;
            }
        }
        return current;
    }

    /** Follows a valley or a constraint that runs across the axes: one step in one coordinate, made up for by another. */
    private Entry exchange(Entry current) {
        for (int i : discrete) {
            for (int j : discrete) {
                for (int sign = -1; sign <= 1 && i != j; sign += 2) {
                    Entry next = alongLine(moved(current, i, sign), j);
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
        return profile.at(point);
    }

    /** Draws each discrete coordinate from its range, or from around its best value where the range is open. */
    private double[] randomChoice(Entry best) {
        double[] point = best.sample().point().clone();
        for (int i : discrete) {
            double reach = Math.max(10, Math.abs(point[i]));
            boolean closed = Double.isFinite(space.upper()[i] - space.lower()[i]);
            double low = closed ? space.lower()[i] : Math.max(space.lower()[i], point[i] - reach);
            double high = closed ? space.upper()[i] : Math.min(space.upper()[i], point[i] + reach);
            point[i] = Vectors.clamp(low + Math.floor(evaluator.random().uniform() * (high - low + 1)), low, high);
        }
        return point;
    }
}
