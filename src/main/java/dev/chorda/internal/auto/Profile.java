package dev.chorda.internal.auto;

import dev.chorda.internal.interpolation.Radii;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Restriction;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Settings;
import dev.chorda.internal.run.Space;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * The problem as a function of its discrete coordinates alone: for each choice of them, the best that the continuous ones
 * can do. Each choice is solved once, from a neighbour's solution, and remembered.
 */
final class Profile {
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

    /** Enough to rank the choices. Only the best is solved to full accuracy. */
    private static final Radii ROUGH = new Radii(Double.NaN, Double.NaN, 1e-3);

    private final Evaluator evaluator;
    private final BiFunction<Evaluator, Radii, Method> methods;
    private final int[] discrete;
    private final Map<List<Double>, Entry> known = new HashMap<>();

    Profile(Evaluator evaluator, BiFunction<Evaluator, Radii, Method> methods) {
        this.evaluator = evaluator;
        this.methods = methods;
        Space space = evaluator.space();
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
            entry = solve(choice, point, evaluator.settings().withoutRefinement(true));
            known.put(choice, entry);
        }
        return entry;
    }

    /** Solves an entry again to full accuracy. */
    Entry polish(Entry entry, boolean refines) {
        if (discrete.length == evaluator.dimension() || entry.violation() > 0) {
            return entry;
        }
        Settings settings =
                refines ? evaluator.settings() : evaluator.settings().withoutRefinement(false);
        Entry polished = solve(entry.choice(), entry.sample().point(), settings);
        boolean takes = polished.isBetterThan(entry) || (refines && polished.violation() == 0);
        known.put(entry.choice(), takes ? polished : entry);
        return takes ? polished : entry;
    }

    private Entry solve(List<Double> choice, double[] point, Settings settings) {
        evaluator.checkInterruption();
        Sample sample;
        if (discrete.length < evaluator.dimension()) {
            Radii radii = settings.ranksOnly() ? ROUGH : Radii.DEFAULT;
            sample = new Restriction(evaluator, point, settings).solve(nested -> methods.apply(nested, radii));
        } else {
            double cheap =
                    evaluator.constraints().violation(evaluator.constraints().values(point));
            boolean allowed = cheap <= evaluator.settings().feasibilityTolerance();
            sample = allowed ? evaluator.evaluate(point) : Sample.unevaluated(point);
        }
        double violation = evaluator.violation(sample);
        if (evaluator.isFeasible(sample)) {
            violation = sample.failed() ? Double.POSITIVE_INFINITY : 0;
        }
        return new Entry(choice, sample, violation);
    }
}
