package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.strategy.auto.AutoPlan;
import dev.chorda.internal.strategy.global.GlobalSearch;

/**
 * Looks for the lowest of many local minima, and takes every kind of {@link Problem} with one objective. It begins as {@link
 * Auto} does. Then descents from other starts, CMA-ES and scans of one variable at a time take turns, and whatever gains gets
 * more of them. Its answer is a good one whenever it is stopped, and {@link Result#minima()} lists the runners-up.
 *
 * <pre>{@code
 * Result result = Global.builder().build().minimize(problem, RunOptions.builder().maxEvaluations(5000).build());
 * }</pre>
 *
 * <p>It searches between the bounds, and ever further around the start where there are none. It spends all of a budget or a
 * time limit. Without either it ends once it has gained nothing for 500 evaluations a variable, and for twice as many as its
 * last gain had taken. No search can prove that there is no lower minimum.
 */
public final class Global extends Solver {
    private final int batchSize;
    private final boolean spendsBudget;

    private Global(int batchSize, boolean spendsBudget) {
        this.batchSize = batchSize;
        this.spendsBudget = spendsBudget;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "global";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    String alternative() {
        return "";
    }

    @Override
    Plan plan() {
        return Plan.of(new GlobalSearch(AutoPlan.of(batchSize), batchSize, spendsBudget))
                .withoutSecondLook();
    }

    /** Collects the settings of a {@link Global}. */
    public static final class Builder {
        private int batchSize = 1;
        private boolean spendsBudget = true;

        private Builder() {}

        /** Has the stages that would evaluate one point at a time evaluate about this many. */
        public Builder batchSize(int size) {
            Checks.atLeastOne("the batch size", size);
            this.batchSize = size;
            return this;
        }

        /**
         * Sets whether it spends all of a budget or a time limit, as it does by default. If not, they are only caps,
         * and it also ends when its returns have diminished.
         */
        public Builder spendBudget(boolean spends) {
            this.spendsBudget = spends;
            return this;
        }

        /** Returns the solver. */
        public Global build() {
            return new Global(batchSize, spendsBudget);
        }
    }
}
