package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.subproblem.StepSolver;
import java.util.function.Supplier;

/**
 * What tells NEWUOA, FIBO and Gauss-Newton apart. They run the same {@link TrustRegionLoop}.
 *
 * @param models makes an empty model, with its sample set
 * @param leastSize the size of the set below which far points are moved and not dropped
 * @param learnsMetric whether the trust region takes the function's shape
 * @param takesShortSteps whether a step much shorter than the resolution is still worth an evaluation
 * @param firstRadius in steps of the first design
 * @param batchSize the number of points to evaluate at a time
 */
public record Recipe(
        Supplier<SetModel> models,
        StepSolver steps,
        SamplingPolicy policy,
        int leastSize,
        boolean learnsMetric,
        boolean takesShortSteps,
        double firstRadius,
        Radii radii,
        Form form,
        int batchSize) {}
