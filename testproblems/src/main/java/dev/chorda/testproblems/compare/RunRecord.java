package dev.chorda.testproblems.compare;

import java.util.OptionalLong;

/** One solver's run on one problem: a row of the result file. Values are noise-free, at the returned point. */
public final class RunRecord {
    static final String BUDGET_SPENT = "budget-spent";
    static final String TARGET_REACHED = "target-reached";
    static final String HUNG = "hung";
    static final String ERROR = "error";

    record Key(String id, String solver, double noise, int seed) {}

    record Size(int n, int m, double firstValue) {}

    record Answer(double value, double gap, double violation, String termination) {}

    /** {@code toTarget} is 0 if the run missed the target. */
    record Cost(long evaluations, long toTarget, long constraintEvaluations, double seconds) {}

    final Key key;
    final Size size;
    final Answer answer;
    final Cost cost;
    final String rules;
    final String history;

    RunRecord(Key key, Size size, Answer answer, Cost cost, String rules, String history) {
        this.key = key;
        this.size = size;
        this.answer = answer;
        this.cost = cost;
        this.rules = rules;
        this.history = history;
    }

    /** The problem's id. */
    public String id() {
        return key.id();
    }

    /** The solver's name. */
    public String solver() {
        return key.solver();
    }

    /** The noise level. */
    public double noise() {
        return key.noise();
    }

    /** The seed of the noise and of the solver, from 1. */
    public int seed() {
        return key.seed();
    }

    /** The number of variables. */
    public int dimension() {
        return size.n();
    }

    /** The number of constraints. */
    public int constraintCount() {
        return size.m();
    }

    /** The objective at the returned point. */
    public double value() {
        return answer.value();
    }

    /** The value less the problem's optimal value; NaN if that is unknown. */
    public double gap() {
        return answer.gap();
    }

    /** The most by which the returned point misses a bound or a constraint. */
    public double violation() {
        return answer.violation();
    }

    /** The calls of the objective or the residuals. */
    public long evaluations() {
        return cost.evaluations();
    }

    /**
     * The evaluations up to the first point with gap ≤ 1e-6·max(1, |f*|) and violation ≤ 1e-6. It is empty if there was
     * none, or if the returned point misses that target.
     */
    public OptionalLong evaluationsToTarget() {
        return cost.toTarget() > 0 ? OptionalLong.of(cost.toTarget()) : OptionalLong.empty();
    }

    /** The evaluations of the vector of constraints. */
    public long constraintEvaluations() {
        return cost.constraintEvaluations();
    }

    /** The processor time of the run's thread, with the problem's own. */
    public double seconds() {
        return cost.seconds();
    }

    /** Why the run ended, such as {@code converged}, {@code budget-spent}, {@code hung} or {@code error: ...}. */
    public String termination() {
        return answer.termination();
    }

    @Override
    public String toString() {
        return solver() + " on " + id() + ": gap " + gap() + " after " + evaluations() + " evaluations, "
                + termination();
    }
}
