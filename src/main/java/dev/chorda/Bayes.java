package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Condition;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.strategy.auto.AutoPlan;
import dev.chorda.internal.strategy.bayes.BayesSearch;

/**
 * Bayesian optimization, for 10 to 25 evaluations a variable. A Gaussian process of each output says where in the box an
 * evaluation is worth most, and steps on local models follow up what it finds. It takes every kind of {@link Problem} whose
 * variables all have two bounds, and uses a journal's earlier evaluations as data.
 *
 * <pre>{@code
 * Result result = Bayes.builder().build().minimize(problem, RunOptions.builder().maxEvaluations(60).build());
 * }</pre>
 *
 * <p>Its answer is a good one whenever it is stopped. Given more evaluations, it hands its best point to {@link Auto}'s
 * methods for the last digits, and ends as they do. {@link Global} begins in the same way, and then goes on searching.
 */
public final class Bayes extends Solver {
    private final int batchSize;

    private Bayes(int batchSize) {
        this.batchSize = batchSize;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "bayes";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    String afterword() {
        return "; a lower minimum may lie elsewhere, which the method 'global' goes on searching for";
    }

    @Override
    String alternative() {
        return "; or use global";
    }

    @Override
    Plan plan() {
        return AutoPlan.of(batchSize).openingWith(Condition.ALWAYS, new BayesSearch(batchSize));
    }

    /** Collects the settings of a {@link Bayes}. */
    public static final class Builder {
        private int batchSize = 1;

        private Builder() {}

        /** Evaluates this many points at a time. */
        public Builder batchSize(int size) {
            Checks.atLeastOne("the batch size", size);
            this.batchSize = size;
            return this;
        }

        /** Returns the solver. */
        public Bayes build() {
            return new Bayes(batchSize);
        }
    }
}
