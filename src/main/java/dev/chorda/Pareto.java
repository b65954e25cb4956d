package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.strategy.auto.AutoPlan;
import dev.chorda.internal.strategy.pareto.FrontSearch;

/**
 * Finds the trade-off between two or three objectives: the designs that no other beats in all of them. It finds the ends
 * first, then fills the front where the most is to be gained, and ends when the front stops improving. The objectives' units
 * do not matter. {@link Auto} chooses it for such a problem.
 *
 * <pre>{@code
 * Problem problem = Problem.builder().objectives(2, x -> new double[] {mass(x), sag(x)}).bounds(lower, upper).build();
 * List<Evaluation> front = Pareto.builder().build().minimize(problem).front();
 * }</pre>
 */
public final class Pareto extends Solver {
    private final int batchSize;

    private Pareto(int batchSize) {
        this.batchSize = batchSize;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "pareto";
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
        return Plan.of(new FrontSearch(() -> AutoPlan.of(batchSize), batchSize));
    }

    /** Collects the settings of a {@link Pareto}. */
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
        public Pareto build() {
            return new Pareto(batchSize);
        }
    }
}
