package dev.chorda.internal.fibo;

import dev.chorda.Termination;
import dev.chorda.internal.interpolation.HessianNorm;
import dev.chorda.internal.interpolation.Interpolation;
import dev.chorda.internal.interpolation.NewuoaMethod;
import dev.chorda.internal.interpolation.QuadraticModel;
import dev.chorda.internal.interpolation.Radii;
import dev.chorda.internal.interpolation.Recipe;
import dev.chorda.internal.interpolation.SampleSet;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import dev.chorda.spi.NlpSolver;
import org.jspecify.annotations.Nullable;

/**
 * FIBO (Xuan, 2023, Algorithm 4.1): NEWUOA's model and loop, with the cheap constraints kept whole in the subproblem.
 * It starts from n + 1 points, since the constraints often decide the answer before curvature matters.
 *
 * @param feasibleOnly whether the objective is never called outside the inequalities
 * @param subproblemSolver an outside solver, or null for Chorda's own
 * @param batchSize the number of points to evaluate at a time
 */
public record FiboMethod(
        Radii radii, boolean feasibleOnly, @Nullable NlpSolver subproblemSolver, int batchSize) implements Method {

    /** A linear model is true only nearby, so its samples lie this fraction of each variable's scale from the start. */
    private static final double FIRST_STEP = 0.125;

    /** Its first step may go this many times further, since the constraints hold it back. */
    private static final double FIRST_RADIUS = 2;

    @Override
    public void check(String name, Evaluator evaluator) {
        Checks.require(
                evaluator.outputs().constraintCount() == 0,
                "%s needs constraints that are cheap to call, not outputs of the simulation; use fd-sqp or auto",
                name);
        Method.requireContinuous(name, evaluator);
        int n = evaluator.dimension();
        Checks.fitsInMemory(name, n, 2 * SampleSet.doublesNeeded(n, SampleSet.growingCapacity(n)), "fd-lbfgs");
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        if (!evaluator.isConstrained()) { // Then (4.2.4) is NEWUOA's subproblem, which has a faster solver.
            return new NewuoaMethod(0, radii, false, batchSize).minimize(evaluator);
        }
        evaluator.findings().recordStage("fibo", "asked for");
        Limits limits = new Limits(evaluator, feasibleOnly);
        double[] point = FeasibleStart.find(evaluator, limits, evaluator.space().start());
        evaluator.nominate(Sample.unevaluated(point));
        if (!limits.admitsIterate(evaluator.constraints().values(point))) {
            return Termination.INFEASIBLE;
        }
        Sample start = evaluator.startAt(point);
        evaluator.nominate(start);

        int n = evaluator.dimension();
        FeasibleSteps steps = new FeasibleSteps(evaluator, limits, subproblemSolver);
        FeasibleSampling sampling = new FeasibleSampling(limits, steps);
        Interpolation stages = new Interpolation(
                evaluator,
                new Recipe(
                        () -> new QuadraticModel(
                                new SampleSet(n, SampleSet.growingCapacity(n), HessianNorm.favouringDiagonal(n))),
                        steps,
                        sampling,
                        1 + 3 * n / 2,
                        true,
                        true,
                        radii.guessesFirst() ? FIRST_RADIUS : 1,
                        radii,
                        batchSize));
        double[] lengths = radii.firstLengths(evaluator.space());
        Vectors.scale(radii.guessesFirst() ? FIRST_STEP : 1, lengths);
        stages.minimize(start, sampling.design(evaluator.sampler(), evaluator.space(), start, lengths, n + 1));
        return Termination.CONVERGED;
    }
}
