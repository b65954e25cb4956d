package dev.chorda.internal.auto;

import dev.chorda.Termination;
import dev.chorda.internal.fibo.FiboMethod;
import dev.chorda.internal.gaussnewton.GaussNewtonMethod;
import dev.chorda.internal.interpolation.Radii;
import dev.chorda.internal.marquardt.Marquardt;
import dev.chorda.internal.nlp.DifferenceSqp;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;

/**
 * Chooses a method from the form of the problem.
 *
 * @param batchSize the number of points that an interpolation method evaluates at a time
 */
public record AutoMethod(int batchSize) implements Method {
    /** Beyond this size the dense linear algebra of an interpolation step takes longer than most evaluations. */
    private static final int LARGEST_DENSE = 100;

    /** Beyond this size a dense Jacobian takes too much memory. */
    private static final int LARGEST_FIT = 2000;

    private record Choice(Method method, String reason) {}

    @Override
    public void check(String name, Evaluator evaluator) {
        if (!evaluator.space().hasDiscrete()) {
            choose(evaluator, Radii.DEFAULT).method().check(name, evaluator);
        }
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        if (evaluator.space().hasDiscrete()) {
            evaluator.findings().recordStage("lattice search", "some variables are discrete");
            return new LatticeSearch(
                            evaluator, (nested, radii) -> choose(nested, radii).method())
                    .search();
        }
        Choice choice = choose(evaluator, Radii.DEFAULT);
        evaluator.findings().explainNextStage(choice.reason());
        return choice.method().minimize(evaluator);
    }

    private Choice choose(Evaluator evaluator, Radii radii) {
        boolean small = evaluator.dimension() <= LARGEST_DENSE;
        if (evaluator.outputs().constraintCount() > 0) {
            return new Choice(differenceSqp(), "the constraints come out of the simulation");
        }
        if (evaluator.isConstrained()) {
            return small
                    ? new Choice(new FiboMethod(radii, false, null, batchSize), "the constraints are cheap")
                    : new Choice(differenceSqp(), "there are constraints, and too many variables for interpolation");
        }
        if (evaluator.outputs().residuals() && evaluator.dimension() <= LARGEST_FIT) {
            Method method =
                    small ? new GaussNewtonMethod(radii, batchSize) : new Marquardt(Marquardt.DEFAULT_STEP_TOLERANCE);
            return new Choice(
                    method, small ? "the problem has residuals" : "the problem has residuals and many variables");
        }
        return new Choice(new Escalation(radii, batchSize), "");
    }

    private static Method differenceSqp() {
        return new DifferenceSqp(null, DifferenceSqp.DEFAULT_STEP_TOLERANCE);
    }
}
