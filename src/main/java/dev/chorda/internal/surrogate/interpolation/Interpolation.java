package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Objects;
import java.util.function.Supplier;

/** The stage of an interpolation method: a descent, and under noise its restarts. */
public final class Interpolation {
    /** Each restart has gained, so this only bounds the work on a long noisy slope. */
    private static final int MAX_RESTARTS = 10;

    /** A restart samples an ellipsoid this much larger than the last one that showed a clear signal. */
    private static final double RESTART_WIDENING = 3;

    /** The lowest of many noisy values lies a few deviations below the truth, so only a larger gain is real. */
    private static final double REAL_GAIN = 5;

    private Interpolation() {}

    /**
     * Descends from an evaluated centre.
     *
     * @param firstDesign takes the first samples, if the handover has no shape
     */
    public static Outcome run(Context context, Recipe recipe, Handover from, Supplier<FirstSamples> firstDesign) {
        if (recipe.form() == Form.RELAXED) {
            from.noise().findsRandomNoise(from.centre());
        }
        double[][] axes = from.axes();
        FirstSamples design = axes == null
                ? firstDesign.get()
                : recipe.policy().design(context.evaluator().sampler(), context.space(), from.centre(), axes);
        double[] resolution = recipe.radii().givenResolution(context.space());
        Outcome outcome = new TrustRegionLoop(context, recipe, resolution == null ? from : from.resolving(resolution))
                .descend(design);
        if (recipe.form().isPublished()) {
            return recipe.form() == Form.RESTARTED ? restartPlainly(context, recipe, outcome) : outcome;
        }
        return outcome.ending() == Ending.NOISE_FLOOR
                        && from.noise().refines(outcome.end().centre())
                ? restartWhileItPays(context, recipe, outcome)
                : outcome;
    }

    /** Forgets every sample but the answer, and begins again with the first radius, until the budget is spent. */
    private static Outcome restartPlainly(Context context, Recipe recipe, Outcome first) {
        Outcome outcome = first;
        int n = context.dimension();
        while (context.evaluator().count() < (long) Form.PUBLISHED_BUDGET * n) {
            context.claim(outcome.end().ending(Ending.COMPLETE, "").asClaim());
            Sample centre =
                    context.start(Sample.unevaluated(outcome.end().centre().point()));
            outcome = new TrustRegionLoop(context, recipe, outcome.end().at(centre))
                    .descend(FirstDesign.of(
                            context.evaluator().sampler(),
                            context.space(),
                            centre,
                            recipe.radii(),
                            recipe.leastSize(),
                            false));
        }
        return outcome;
    }

    /** Noise can shrink the region long before the minimum, and a fresh set gets it going again (Xuan, 2023, 6.3). */
    private static Outcome restartWhileItPays(Context context, Recipe recipe, Outcome stalled) {
        Outcome outcome = stalled;
        for (int restart = 0; restart < MAX_RESTARTS && outcome.ending() == Ending.NOISE_FLOOR; restart++) {
            if (restart == 0) {
                context.claim(outcome.asClaim());
            }
            Handover end = outcome.end();
            Sample centre = context.evaluator()
                    .sampler()
                    .evaluate(end.centre().point()); // No step could beat the lucky old value.
            centre = centre.failed() ? end.centre() : centre;
            double[][] axes = Matrices.copy(Objects.requireNonNull(end.axes()));
            for (double[] axis : axes) {
                Vectors.scale(RESTART_WIDENING, axis);
            }
            outcome = new TrustRegionLoop(context, recipe, end.at(centre))
                    .descend(recipe.policy().design(context.evaluator().sampler(), context.space(), centre, axes));
            if (!(outcome.end().centre().value()
                    < centre.value() - REAL_GAIN * end.noise().level())) {
                break;
            }
        }
        return outcome;
    }
}
