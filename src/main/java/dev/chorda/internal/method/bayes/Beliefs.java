package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.process.Belief;
import dev.chorda.internal.surrogate.process.Emulator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What the evaluations so far say of a box: a process for each objective and limit, and one for failures. */
final class Beliefs {
    /** Each limit's process costs as much as the objective's, so those that are broken least often share one. */
    private static final int MOST_LIMITS = 6;

    /** In standard errors: how far inside a random limit's mean must lie, which is a little more than the run asks. */
    private static final double SHOWN = 2.6;

    /** The objective's process knows least where all runs fail, and would outbid their mere chance. So that counts this often. */
    private static final int AGAINST_FAILURES = 20;

    /**
     * A quantity with its process.
     *
     * @param values at the observations, as the process sees them; for a random quantity, its means there
     * @param errors the standard errors of those, which are 0 unless it is random
     * @param side the one limit whose excess it is, if any
     */
    record Quantity(
            Emulator emulator,
            Warp warp,
            double[] values,
            double[] errors,
            @Nullable Side side) {}

    final Observations observations;
    final List<Quantity> objectives = new ArrayList<>();

    /** Each holds where it is not positive. */
    final List<Quantity> limits = new ArrayList<>();

    private final Context context;
    private final Cube cube;
    private final BitSet random;
    private final Map<String, Emulator> emulators = new HashMap<>();
    private @Nullable Emulator failures;
    private double[] violations = {};
    private int leader;

    /** Takes which responses differ between calls at one point. */
    Beliefs(Context context, Cube cube, BitSet random) {
        this.context = context;
        this.cube = cube;
        this.random = random;
        observations = new Observations(context, cube, !random.isEmpty());
    }

    /** Learns from what the archive has gained. It must have a value within the box. */
    void update() {
        if (observations.catchUp()) {
            learnObjectives();
            learnLimits();
            learnFailures();
            rank();
        }
    }

    private void learnObjectives() {
        OutputMap outputs = context.outputs();
        objectives.clear();
        for (int k = 0; k < outputs.objectiveCount(); k++) {
            int objective = k;
            double[] values = column(sample -> objective == 0 ? sample.value() : sample.responses()[objective]);
            boolean isRandom = outputs.residuals() ? !random.isEmpty() : random.get(k);
            // The volume behind a front is that of the objectives as they are.
            List<Warp> warps = outputs.objectiveCount() == 1 ? Warp.forObjective(values) : List.of();
            objectives.add(learn("objective " + k, values, isRandom, warps, null));
        }
    }

    private void learnLimits() {
        List<Side> sides = Side.of(
                context,
                observations.valued.stream().map(Observations.Row::sample).toList());
        int own = sides.size() <= MOST_LIMITS ? sides.size() : MOST_LIMITS - 1;
        limits.clear();
        for (Side side : sides.subList(0, own)) {
            double[] values = column(side::excess);
            limits.add(learn(
                    side.sign() + " " + side.response(),
                    values,
                    random.get(side.response()),
                    Warp.forLimit(values),
                    side));
        }
        List<Side> others = sides.subList(own, sides.size());
        if (!others.isEmpty()) {
            double[] worst = column(sample -> others.stream()
                    .mapToDouble(side -> side.excess(sample) / side.spread())
                    .max()
                    .orElseThrow());
            limits.add(learn("others", worst, !random.isEmpty(), Warp.forLimit(worst), null));
        }
    }

    private double[] column(ToDoubleFunction<Sample> quantity) {
        return Vectors.of(
                observations.valued.size(),
                k -> quantity.applyAsDouble(observations.valued.get(k).sample()));
    }

    /** A random quantity is never warped, since its mean is what counts. */
    private Quantity learn(String name, double[] values, boolean isRandom, List<Warp> warps, @Nullable Side side) {
        Emulator emulator = emulators.computeIfAbsent(name, key -> new Emulator(cube.categorical(), isRandom));
        List<double[]> places = Observations.places(observations.valued);
        Warp warp = isRandom ? Warp.NONE : Warp.mostProbable(warps, emulator, places, values);
        double[] seen = warp.of(values);
        emulator.learn(places, seen);
        if (!isRandom) {
            return new Quantity(emulator, warp, seen, new double[seen.length], side);
        }
        double[] means = emulator.smoothed(seen);
        // Each error costs O(N²), and only those of a limit that is nearly met decide anything.
        double[] errors = Vectors.of(
                means.length,
                k -> side != null && -2 * SHOWN * emulator.noise() < means[k] && means[k] < 0
                        ? emulator.estimate(places.get(k)).deviation()
                        : emulator.noise() / 2);
        return new Quantity(emulator, warp, means, errors, side);
    }

    /** Failures are 1 and values -1. Those that come at random end up as the process's noise. */
    private void learnFailures() {
        if (!observations.failed.isEmpty()) {
            List<Observations.Row> all = new ArrayList<>(observations.valued);
            all.addAll(observations.failed);
            all.sort(Comparator.comparingLong(row -> row.sample().number()));
            failures = failures == null ? new Emulator(cube.categorical(), true) : failures;
            failures.learn(
                    Observations.places(all),
                    Vectors.of(all.size(), k -> all.get(k).sample().failed() ? 1 : -1));
        }
    }

    private void rank() {
        double[] values = objectives.get(0).values();
        violations = Vectors.of(values.length, k -> {
            double worst = observations.valued.get(k).isAllowed() ? 0 : 1;
            for (Quantity limit : limits) {
                worst = Math.max(
                        worst,
                        (limit.values()[k] + SHOWN * limit.errors()[k])
                                / limit.emulator().spread());
            }
            return worst;
        });
        leader = 0;
        for (int k = 1; k < values.length; k++) {
            leader = Ranking.isAhead(violations[k], values[k], violations[leader], values[leader]) ? k : leader;
        }
    }

    /** Takes the places that are being evaluated. Those that have failed will tell nothing more either. */
    void await(List<double[]> running) {
        List<double[]> pending = new ArrayList<>(Observations.places(observations.failed));
        pending.addAll(running);
        objectives.forEach(objective -> objective.emulator().await(pending));
        limits.forEach(limit -> limit.emulator().await(pending));
    }

    /**
     * Returns the logarithm of the chance that a place has a value and meets the simulated limits. Under noise it must
     * meet them by about as much as the leader has to.
     */
    double logChanceOfUse(double[] place) {
        double sum = logChanceOfValue(place);
        for (Quantity limit : limits) {
            sum += limit.emulator().belief(place).logChanceBelow(-SHOWN * limit.errors()[leader]);
        }
        return sum;
    }

    double logChanceOfValue(double[] place) {
        Belief failing = failures == null ? null : failures.belief(place);
        return failing == null ? 0 : failing.logChanceBelow(0) * (failing.mean() > 0 ? AGAINST_FAILURES : 1);
    }

    /** Returns whether an observation is believed to meet every limit. */
    boolean holds(int observation) {
        return violations[observation] == 0;
    }

    boolean hasFeasible() {
        return holds(leader);
    }

    /** Returns the observation that is believed to be best. */
    Observations.Row leader() {
        return observations.valued.get(leader);
    }
}
