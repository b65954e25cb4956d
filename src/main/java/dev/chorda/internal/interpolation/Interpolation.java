package dev.chorda.internal.interpolation;

import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.regression.Refinement;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Sampler;
import dev.chorda.internal.run.WarmStart;
import java.util.Optional;

/** The stages of an interpolation method: a descent, and under noise its restarts and then regression. */
public final class Interpolation {
    private static final int MAX_RESTARTS = 10;

    /** A restart samples an ellipsoid this much larger than the last one that showed a clear signal. */
    private static final double RESTART_WIDENING = 3;

    /** The lowest of many noisy values lies a few deviations below the truth, so only a larger gain is real. */
    private static final double REAL_GAIN = 5;

    private final Evaluator evaluator;
    private final Recipe recipe;
    private final Sampler sampler;
    private final NoiseWatch watch;

    public Interpolation(Evaluator evaluator, Recipe recipe) {
        this.evaluator = evaluator;
        this.recipe = recipe;
        this.sampler = evaluator.sampler();
        this.watch = new NoiseWatch(evaluator, recipe.policy());
    }

    /** Returns what the descents have found out about the function. */
    public NoiseWatch watch() {
        return watch;
    }

    /** Runs all the stages that the function calls for. */
    public void minimize(Sample start, Design design) {
        belowNoise(descend(start, design), false);
    }

    /** Descends until the resolution is final or noise takes over. */
    public WarmStart descend(Sample start, Design design) {
        return new TrustRegionLoop(evaluator, recipe, sampler, watch).descend(start, design);
    }

    /**
     * Goes on from the end of a descent, if noise ended it and the caller has not declined refinement.
     *
     * @param yields whether to give up on a function that no polynomial fits
     * @return where another method should go on, if it gave up
     */
    public Optional<WarmStart> belowNoise(WarmStart stalled, boolean yields) {
        if (!watch.isPresent() || !evaluator.settings().refines()) {
            return Optional.empty();
        }
        evaluator.findings().markConverged();
        WarmStart end = restartWhileItPays(stalled);
        return watch.isPresent() && recipe.policy().samplesAnywhere()
                ? Refinement.run(evaluator, recipe.steps(), end, watch.noise(), yields)
                : Optional.empty();
    }

    /** Noise can shrink the region long before the minimum, and a fresh set gets it going again (Xuan, 2023, 6.3). */
    private WarmStart restartWhileItPays(WarmStart stalled) {
        WarmStart end = stalled;
        for (int restart = 0; restart < MAX_RESTARTS && watch.isPresent() && end.axes() != null; restart++) {
            Sample centre =
                    sampler.evaluate(end.centre().point()); // The old value was lucky, and no step could beat it.
            centre = centre.failed() ? end.centre() : centre;
            double[][] axes = Matrices.copy(end.axes());
            for (double[] axis : axes) {
                Vectors.scale(RESTART_WIDENING, axis);
            }
            watch.startAgain();
            end = descend(centre, recipe.policy().design(sampler, evaluator.space(), centre, axes));
            Noise noise = watch.noise();
            if (!(end.centre().value() < centre.value() - REAL_GAIN * noise.level())) {
                break;
            }
        }
        return end;
    }
}
