package dev.chorda.internal.auto;

import dev.chorda.Termination;
import dev.chorda.internal.cmaes.Cma;
import dev.chorda.internal.cmaes.CmaSettings;
import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.interpolation.Interpolation;
import dev.chorda.internal.interpolation.NewuoaMethod;
import dev.chorda.internal.interpolation.Radii;
import dev.chorda.internal.lbfgs.Lbfgs;
import dev.chorda.internal.lbfgs.LbfgsSettings;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.WarmStart;
import org.jspecify.annotations.Nullable;

/**
 * For a problem with only bounds: starts with the method that is cheapest on a smooth function of its size, and calls in
 * another when the function shows why that one stopped. Each stage starts from the point and shape that the last left.
 */
record Escalation(Radii radii, int batchSize) implements Method {
    /** Up to this size, interpolation needs fewer evaluations than differences on the Moré-Wild and CUTEst sets. */
    private static final int LARGEST_INTERPOLATED = 5;

    /** Regression learns n curvatures a round, of n²/2. Beyond this size FD-L-BFGS's own refinement ends as low or lower. */
    private static final int LARGEST_REGRESSED = 12;

    @Override
    public Termination minimize(Evaluator evaluator) {
        return evaluator.dimension() <= LARGEST_INTERPOLATED
                ? byInterpolation(evaluator, evaluator.start(), null, "there are few variables")
                : byDifferences(evaluator);
    }

    private Termination byInterpolation(Evaluator evaluator, Sample start, @Nullable Noise found, String reason) {
        evaluator.findings().recordStage("newuoa", reason);
        NewuoaMethod newuoa = new NewuoaMethod(0, radii, false, batchSize);
        Interpolation stages = newuoa.stages(evaluator);
        if (found != null) {
            stages.watch().inherit(found);
        }
        WarmStart end = stages.descend(start, newuoa.firstDesign(evaluator, start));
        if (!stages.watch().isPresent()) {
            return endUnlessRough(evaluator, end.centre());
        }
        return stages.belowNoise(end, true)
                .map(left ->
                        byEvolution(evaluator, left, "no polynomial fits where the function shows above the noise"))
                .orElse(Termination.CONVERGED);
    }

    private Termination byDifferences(Evaluator evaluator) {
        evaluator.findings().recordStage("fd-lbfgs", "there are more than a few variables");
        Lbfgs lbfgs = new Lbfgs(LbfgsSettings.DEFAULTS);
        boolean regresses = evaluator.dimension() <= LARGEST_REGRESSED;
        Termination termination = (regresses ? lbfgs.yielding() : lbfgs).minimize(evaluator, evaluator.start());
        Sample end = lbfgs.end();
        Noise noise = lbfgs.noise();
        if (noise.isReal()) {
            return regresses ? byInterpolation(evaluator, end, noise, "the function is noisy") : termination;
        }
        boolean rough = noise.kind() == Noise.Kind.KINK || noise.kind() == Noise.Kind.FLAT;
        return rough || termination == Termination.STALLED ? atKink(evaluator, end) : endUnlessRough(evaluator, end);
    }

    private static Termination endUnlessRough(Evaluator evaluator, Sample centre) {
        evaluator.findings().markConverged();
        // At a rough accuracy a slope is left, which would pass for a kink.
        boolean rough = !evaluator.settings().ranksOnly() && Roughness.showsAt(evaluator, centre);
        return rough ? atKink(evaluator, centre) : Termination.CONVERGED;
    }

    /** The shape that a smooth model learned at a kink is worthless, so only the point is handed on. */
    private static Termination atKink(Evaluator evaluator, Sample centre) {
        return byEvolution(evaluator, new WarmStart(centre, null, Double.NaN), "the function has a kink or a plateau");
    }

    private static Termination byEvolution(Evaluator evaluator, WarmStart start, String reason) {
        evaluator.findings().recordStage("cma-es", reason);
        return new Cma(CmaSettings.DEFAULTS.withRestarts(0)).minimize(evaluator, start);
    }
}
