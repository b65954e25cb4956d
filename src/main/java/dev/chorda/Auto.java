package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.strategy.auto.AutoPlan;
import dev.chorda.internal.strategy.bayes.NoisyOpening;
import dev.chorda.internal.strategy.chance.ChanceSearch;

/**
 * Chooses the method, and takes every kind of {@link Problem}. It goes by the size, the constraints and the kinds of
 * variable, and then by what the function shows: noise calls in regression, and a kink or a plateau CMA-ES. {@link
 * Result#stages()} says what ran and why.
 *
 * <pre>{@code
 * Result result = Auto.builder().build().minimize(problem);
 * }</pre>
 *
 * <p>Later releases may choose differently.
 */
public final class Auto extends Solver {
    /** Laying out the table takes as long as a tiny fit. */
    private static final Plan SERIAL = planFor(1);

    private final int batchSize;

    private final boolean keepsLinearLimits;

    private Auto(int batchSize, boolean keepsLinearLimits) {
        this.batchSize = batchSize;
        this.keepsLinearLimits = keepsLinearLimits;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "auto";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    String afterword() {
        return "; a lower minimum may lie elsewhere, which the method 'global' searches for";
    }

    @Override
    String alternative() {
        return "; or use global";
    }

    @Override
    Plan plan() {
        return batchSize == 1 ? SERIAL : planFor(batchSize);
    }

    private static Plan planFor(int batchSize) {
        Plan certain = AutoPlan.of(batchSize);
        return certain.openingWith(NoisyOpening.APPLIES, new NoisyOpening(batchSize))
                .yieldingTo(ChanceSearch::applies, new ChanceSearch(certain), "the runs or the parts scatter");
    }

    @Override
    boolean keepsLinearLimits() {
        return keepsLinearLimits;
    }

    @Override
    boolean takesProbabilities() {
        return true;
    }

    /** Collects the settings of an {@link Auto}. */
    public static final class Builder {
        private int batchSize = 1;
        private boolean keepsLinearLimits = true;

        private Builder() {}

        /**
         * Has an interpolation stage evaluate up to this many points at a time; the other stages always use batches.
         */
        public Builder batchSize(int size) {
            Checks.atLeastOne("the batch size", size);
            this.batchSize = size;
            return this;
        }

        /**
         * Sets whether the linear cheap constraints hold at every point that is run, as they do by default. Only points off
         * an equality can show its multiplier.
         */
        public Builder keepLinearLimits(boolean keeps) {
            this.keepsLinearLimits = keeps;
            return this;
        }

        /** Returns the solver. */
        public Auto build() {
            return new Auto(batchSize, keepsLinearLimits);
        }
    }
}
