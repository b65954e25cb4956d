package dev.chorda.internal.auto;

import dev.chorda.Termination;
import dev.chorda.internal.cmaes.Cma;
import dev.chorda.internal.cmaes.CmaSettings;
import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.interpolation.Design;
import dev.chorda.internal.interpolation.Interpolation;
import dev.chorda.internal.interpolation.NewuoaMethod;
import dev.chorda.internal.interpolation.Radii;
import dev.chorda.internal.lbfgs.Lbfgs;
import dev.chorda.internal.lbfgs.LbfgsSettings;
import dev.chorda.internal.regression.Refinement;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.WarmStart;
import dev.chorda.internal.trustregion.Metric;
import dev.chorda.internal.trustregion.Subproblem;
import java.util.Arrays;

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
        if (evaluator.dimension() > LARGEST_INTERPOLATED) {
            return byDifferences(evaluator);
        }
        evaluator.findings().recordStage("newuoa", "there are few variables");
        NewuoaMethod newuoa = new NewuoaMethod(0, radii, false, batchSize);
        Interpolation stages = newuoa.stages(evaluator);
        Design design = newuoa.firstDesign(evaluator, stages.sampler());
        WarmStart end = stages.descend(evaluator.start(), design);
        if (stages.watch().isPresent()) {
            stages.belowNoise(end);
            return Termination.CONVERGED;
        }
        return endUnlessRough(evaluator, end.centre());
    }

    private static Termination byDifferences(Evaluator evaluator) {
        evaluator.findings().recordStage("fd-lbfgs", "there are more than a few variables");
        Lbfgs lbfgs = new Lbfgs(LbfgsSettings.DEFAULTS);
        boolean regresses = evaluator.dimension() <= LARGEST_REGRESSED;
        Termination termination = (regresses ? lbfgs.yielding() : lbfgs).minimize(evaluator, WarmStart.cold(evaluator));
        Noise noise = lbfgs.noise();
        if (regresses && noise.isReal() && evaluator.settings().refines()) {
            // Over these lengths the function rises by about 50 times the noise.
            double[] lengths = Arrays.stream(lbfgs.widths())
                    .map(width -> Math.min(1, width * 10 * Math.sqrt(noise.level())))
                    .toArray();
            WarmStart end = new WarmStart(
                    lbfgs.ending().centre(), Metric.diagonal(lengths).axes(1), noise.level());
            Refinement.run(evaluator, new Subproblem(evaluator.space()), end, noise);
            return Termination.CONVERGED;
        }
        if (noise.isReal()) {
            return termination;
        }
        boolean rough = noise.kind() == Noise.Kind.KINK || noise.kind() == Noise.Kind.FLAT;
        return rough || termination == Termination.STALLED
                ? byEvolution(evaluator, lbfgs.ending().centre())
                : endUnlessRough(evaluator, lbfgs.ending().centre());
    }

    private static Termination endUnlessRough(Evaluator evaluator, Sample centre) {
        evaluator.findings().markConverged();
        return Roughness.showsAt(evaluator, centre) ? byEvolution(evaluator, centre) : Termination.CONVERGED;
    }

    /** The shape that a smooth model learned at a kink is worthless, so only the point is handed on. */
    private static Termination byEvolution(Evaluator evaluator, Sample centre) {
        evaluator.findings().recordStage("cma-es", "the function has a kink or a plateau");
        return new Cma(CmaSettings.DEFAULTS.withRestarts(0))
                .minimize(evaluator, new WarmStart(centre, null, Double.NaN));
    }
}
