package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.process.Belief;
import dev.chorda.internal.surrogate.process.Emulator;
import dev.chorda.internal.surrogate.process.GaussianProcess;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What an evaluation at a place is expected to be worth, as a logarithm, so that tiny worths still have an order. */
final class Acquisition {
    /** The rivals of the leader lie between these shares of the ranges from it, evenly in their logarithm. */
    private static final double NEAREST_RIVAL = 0.01;

    private static final double FURTHEST_RIVAL = 0.2;
    private static final int RIVALS = 8;

    /** A large gain is believed possible only where nothing works, so the chance of use counts this much more beside it. */
    private static final int CAUTION = 8;

    /** A place that may be better than the leader, with how far its mean is from that and its chance to be feasible. */
    private record Rival(GaussianProcess.At at, double gap, double chance) {}

    private Acquisition() {}

    /**
     * Returns the expected gain, times the chance that the place is feasible (Gardner et al., 2014). The gain is that of
     * the objective as its process sees it, or a share of the front's box. While nothing is feasible, only the chance counts.
     *
     * @param running the places that are being evaluated, which are taken to turn out as expected
     * @param ambition in spreads of the objective: the gain that does not count
     */
    static ToDoubleFunction<double[]> improvement(Beliefs beliefs, List<double[]> running, double ambition) {
        List<Emulator> emulators =
                beliefs.objectives.stream().map(Beliefs.Quantity::emulator).toList();
        List<double[]> held = new ArrayList<>();
        IntStream.range(0, beliefs.observations.valued.size())
                .filter(beliefs::holds)
                .forEach(k -> held.add(Vectors.of(
                        emulators.size(), j -> beliefs.objectives.get(j).values()[k])));
        running.stream()
                .filter(place -> beliefs.limits.stream()
                        .allMatch(limit -> limit.emulator().mean(place) <= 0))
                .forEach(place -> held.add(
                        Vectors.of(emulators.size(), j -> emulators.get(j).mean(place))));
        if (held.isEmpty()) {
            return beliefs::logChanceOfUse;
        }
        if (emulators.size() == 1) {
            Emulator objective = emulators.get(0);
            double aim =
                    held.stream().mapToDouble(values -> values[0]).min().orElseThrow() - ambition * objective.spread();
            return place -> {
                Belief belief = objective.belief(place);
                // A value that noise would drown shows no gain (Huang, Allen, Notz and Zeng, 2006), but may still place
                // a limit.
                double shown = beliefs.limits.isEmpty()
                        ? 1 - objective.noise() / StrictMath.hypot(objective.noise(), belief.deviation())
                        : 1;
                return belief.logImprovementOn(aim)
                        + StrictMath.log(shown)
                        + (1 + CAUTION * ambition) * beliefs.logChanceOfUse(place);
            };
        }
        // With narrower margins the ends would hardly move, and the front would settle on one of its pieces.
        VolumeGain gain = new VolumeGain(
                held, Vectors.of(emulators.size(), j -> emulators.get(j).spread()));
        return place -> {
            Belief[] there = new Belief[emulators.size()];
            Arrays.setAll(there, j -> emulators.get(j).belief(place));
            return StrictMath.log(Math.max(Double.MIN_NORMAL, gain.of(there))) + beliefs.logChanceOfUse(place);
        };
    }

    /** Returns the volume that is empty around a place, times its chance of use. It does not trust any objective's kernel. */
    static ToDoubleFunction<double[]> remoteness(Beliefs beliefs, List<double[]> running) {
        List<double[]> known = new ArrayList<>(Observations.places(beliefs.observations.valued));
        known.addAll(running);
        return place -> {
            double nearest = known.stream()
                    .mapToDouble(other -> Cube.separation(place, other))
                    .min()
                    .orElseThrow();
            return place.length * StrictMath.log(nearest) + beliefs.logChanceOfUse(place);
        };
    }

    /**
     * Returns the knowledge gradient (Frazier, Powell and Dayanik, 2009), summed over pairs: how much better the choice
     * between the leader and each rival becomes. Under noise the places that settle it lie well away from them all.
     */
    static ToDoubleFunction<double[]> knowledge(Beliefs beliefs, Cube cube, RandomSource random) {
        Emulator objective = beliefs.objectives.get(0).emulator();
        GaussianProcess.At leader = objective.at(beliefs.leader().place());
        double least = objective.belief(leader).mean();
        Function<GaussianProcess.At, Rival> rivalAt = at -> new Rival(
                at, Math.abs(objective.belief(at).mean() - least), StrictMath.exp(beliefs.logChanceOfUse(at.x())));
        List<Rival> rivals = new ArrayList<>();
        for (int k = 0; k < RIVALS; k++) {
            double share = NEAREST_RIVAL * StrictMath.pow(FURTHEST_RIVAL / NEAREST_RIVAL, random.uniform());
            rivals.add(rivalAt.apply(
                    objective.at(cube.place(cube.near(beliefs.leader().sample().point(), share, random)))));
        }
        return place -> {
            GaussianProcess.At here = objective.at(place);
            double deviation = StrictMath.hypot(objective.belief(here).deviation(), objective.noise());
            double withLeader = objective.covariance(here, leader);
            double sum = Double.MIN_NORMAL;
            for (int k = 0; k <= RIVALS; k++) {
                Rival rival = k < RIVALS ? rivals.get(k) : rivalAt.apply(here);
                double change = Math.abs(objective.covariance(here, rival.at()) - withLeader) / deviation;
                sum += change > 0 ? rival.chance() * new Belief(rival.gap(), change).improvementOn(0) : 0;
            }
            return StrictMath.log(sum) + beliefs.logChanceOfValue(place);
        };
    }
}
