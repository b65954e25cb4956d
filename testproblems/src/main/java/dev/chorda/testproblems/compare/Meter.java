package dev.chorda.testproblems.compare;

import dev.chorda.testproblems.TestProblem;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A problem as a solver sees it in one run. It adds the noise, counts, enforces the budget, and keeps the noise-free
 * record, so that no figure depends on a solver's own account. It is synchronized because the watchdog reads it.
 */
final class Meter {
    /** Unwinds a solver when the comparison ends its run. */
    static final class Ended extends RuntimeException {
        private static final long serialVersionUID = 1;

        final String termination;

        Ended(String termination) {
            super(termination, null, false, false);
            this.termination = termination;
        }
    }

    final TestProblem problem;
    final Rules rules;
    final double noiseLevel;
    final int seed;
    private final NoiseSource noise;
    private final int budget;
    private final History history;
    private long evaluations;
    private long constraintEvaluations;
    private long evaluationsToTarget;
    private double lowestObserved = Double.POSITIVE_INFINITY;
    private double[] fallback;
    private volatile long lastCall = System.nanoTime();
    private volatile boolean inCall;
    private volatile boolean abandoned;

    Meter(TestProblem problem, Rules rules, double noiseLevel, int seed) {
        this.problem = problem;
        this.rules = rules;
        this.noiseLevel = noiseLevel;
        this.seed = seed;
        this.noise = new NoiseSource(
                rules.noiseKind(), noiseLevel, ((long) problem.id().hashCode() << 32) + seed);
        this.budget = rules.budget(problem);
        this.history = new History(problem.optimalValue());
        this.fallback = problem.startWithinBounds();
    }

    int budget() {
        return budget;
    }

    synchronized boolean isSpent() {
        return evaluations == budget;
    }

    double objective(double[] x) {
        if (rules.noisyResiduals() && problem.hasResiduals()) {
            return sumOfSquares(residuals(x));
        }
        return call(() -> {
            double value = problem.value(x);
            double observed = noise.disturb(value, x, 0);
            record(x, value, observed);
            return observed;
        });
    }

    double[] residuals(double[] x) {
        return call(() -> {
            double[] residuals = problem.residuals(x);
            double[] observed = noise.disturb(residuals, x);
            record(x, sumOfSquares(residuals), sumOfSquares(observed));
            return observed;
        });
    }

    synchronized double[] constraints(double[] x) {
        if (abandoned) {
            throw new Ended(RunRecord.HUNG);
        }
        constraintEvaluations++;
        double[] values = problem.constraints(x);
        return hasNoisyConstraints() ? noise.disturb(values, x) : values;
    }

    boolean hasNoisyConstraints() {
        return rules.noisyConstraints() && noiseLevel > 0;
    }

    private synchronized <T> T call(Supplier<T> evaluation) {
        if (abandoned || evaluations == budget) {
            throw new Ended(abandoned ? RunRecord.HUNG : RunRecord.BUDGET_SPENT);
        }
        if (rules.stopAtTarget() && evaluationsToTarget > 0) { // The solver swallowed the first exception.
            throw new Ended(RunRecord.TARGET_REACHED);
        }
        evaluations++;
        inCall = true;
        try {
            return evaluation.get();
        } finally {
            lastCall = System.nanoTime();
            inCall = false;
        }
    }

    private void record(double[] x, double value, double observed) {
        if (!(value < history.lowest() || observed < lowestObserved) || !Double.isFinite(value)) {
            return;
        }
        double violation = problem.violation(x);
        if (violation > Rules.TOLERANCE) {
            return;
        }
        history.offer(evaluations, value);
        if (observed < lowestObserved) {
            lowestObserved = observed;
            fallback = x.clone();
        }
        if (evaluationsToTarget == 0 && Rules.isOnTarget(problem, value, violation)) {
            evaluationsToTarget = evaluations;
            if (rules.stopAtTarget()) {
                fallback = x.clone();
                throw new Ended(RunRecord.TARGET_REACHED);
            }
        }
    }

    /** For how long the solver has been working without calling the objective. */
    long silentNanos() {
        return inCall ? 0 : System.nanoTime() - lastCall;
    }

    void abandon() {
        abandoned = true;
    }

    /**
     * Closes the account. A solver that returned nothing is credited with the feasible point of its lowest observed
     * value, which a careful user would have kept.
     */
    synchronized RunRecord finish(String solver, double @Nullable [] returned, String termination, double seconds) {
        boolean stopped = rules.stopAtTarget() && evaluationsToTarget > 0;
        double[] x = returned == null || stopped ? fallback : returned;
        double value = problem.value(x);
        double violation = problem.violation(x);
        return new RunRecord(
                new RunRecord.Key(problem.id(), solver, noiseLevel, seed),
                new RunRecord.Size(problem.dimension(), problem.constraintCount(), problem.value(problem.start())),
                new RunRecord.Answer(
                        value,
                        value - problem.optimalValue().orElse(Double.NaN),
                        violation,
                        stopped ? RunRecord.TARGET_REACHED : termination),
                new RunRecord.Cost(
                        evaluations,
                        Rules.isOnTarget(problem, value, violation) ? evaluationsToTarget : 0,
                        constraintEvaluations,
                        seconds),
                rules.text(),
                history.text());
    }

    private static double sumOfSquares(double[] residuals) {
        double sum = 0;
        for (double residual : residuals) {
            sum += residual * residual;
        }
        return sum;
    }
}
