package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.Call;
import dev.chorda.internal.problem.Digits;
import dev.chorda.internal.problem.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds out by a few runs whether a function is as random as its problem says, and refuses it if not. */
final class Randomness {
    /** A count may repeat by chance, so the last word takes this many runs. */
    private static final int PROOF = 8;

    /** Of what another seed changes: what threads or a clock may change without any harm. */
    private static final double HARMLESS = 0.01;

    private final Bench bench;
    private final Uncertainty uncertainty;

    Randomness(Bench bench) {
        this.bench = bench;
        uncertainty = bench.course.uncertainty();
    }

    /** Returns whether runs at the start differ. If they do not, the function may yet be random elsewhere. */
    boolean showsAt(Trial start) {
        int seed = start.sample().seed();
        List<Integer> seeds = seed == 0 ? List.of(0) : List.of(seed, bench.freshSeed(), bench.freshSeed());
        List<Trial> again =
                bench.run(seeds.stream().map(each -> new Call(start.x(), each)).toList());
        List<Trial> others = again.stream()
                .filter(trial -> !trial.failed() && (seed == 0 || trial.sample().seed() != seed))
                .toList();
        for (int c = 0; c <= bench.demands.rows && seed != 0 && !again.get(0).failed() && !others.isEmpty(); c++) {
            int column = c;
            double between = others.stream()
                    .mapToDouble(trial -> Math.abs(trial.values()[column] - start.values()[column]))
                    .max()
                    .orElseThrow();
            double within = Math.abs(again.get(0).values()[c] - start.values()[c]);
            Checks.require(
                    within <= HARMLESS * between + 1e-9 * Math.abs(start.values()[c]),
                    "the function ignores its seed: two runs of the start with the seed %d gave different results; seed every random generator from it, or give it no seed",
                    seed);
        }
        boolean differs = differ(start, others);
        if (!differs
                && !others.isEmpty()
                && Arrays.stream(start.values(), 0, 1 + bench.course.outputs().constraintCount())
                        .allMatch(Digits::areTellingIn)) {
            refuseConstant();
        }
        return differs;
    }

    /**
     * Returns whether runs differ at a design on the limits, where an output is less likely to rest at its end than at the
     * start. Before it refuses the function, it also tries designs that break a limit.
     */
    boolean showsNear(Trial design) {
        if (uncertainty.hasTolerances() && !uncertainty.isSeeded()) {
            return differsAt(design, 1);
        }
        List<Trial> broken = bench.trials.stream()
                .filter(trial -> !bench.demands.limits.stream().allMatch(limit -> limit.holdsIn(trial.values())))
                .toList();
        boolean differs = differsAt(design, PROOF)
                || (!broken.isEmpty()
                        && (differsAt(broken.get(0), PROOF) || differsAt(broken.get(broken.size() - 1), PROOF)));
        if (!differs) {
            refuseConstant();
        }
        return differs;
    }

    private boolean differsAt(Trial design, int runs) {
        return differ(
                design,
                bench.run(IntStream.range(0, runs)
                        .mapToObj(k -> new Call(design.x(), bench.freshSeed()))
                        .toList()));
    }

    private static boolean differ(Trial first, List<Trial> others) {
        return others.stream()
                .anyMatch(trial -> !trial.failed()
                        && !Arrays.equals(
                                trial.sample().responses(), first.sample().responses()));
    }

    private void refuseConstant() {
        Checks.require(
                !uncertainty.isSeeded(),
                "the function ignores its seed: it gives the same results for different ones; seed its random generators from it, or give it no seed");
        Checks.require(
                uncertainty.hasTolerances(),
                "the probability of '%s' has nothing random to go by, since the function repeats its results; give it a seed, give a variable a deviation, or remove the probability",
                uncertainty.probabilities().keySet().stream().findFirst().orElse(""));
    }
}
