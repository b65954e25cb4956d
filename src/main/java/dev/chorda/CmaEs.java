package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.cmaes.Cma;
import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.method.cmaes.CmaSettings.Snapshot;
import dev.chorda.internal.run.Plan;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * CMA-ES, the evolution strategy with covariance matrix adaptation, for functions with kinks, plateaus, many local
 * minima or discrete variables. It takes constraints of both kinds. It only ranks values, and each generation is one batch. On a smooth function it needs
 * several times the evaluations of the other methods.
 *
 * <pre>{@code
 * Result result = CmaEs.builder().firstSteps(2, 2, 0.1).build().minimize(problem);
 * }</pre>
 */
public final class CmaEs extends Solver {
    private final CmaSettings settings;

    private CmaEs(CmaSettings settings) {
        this.settings = settings;
    }

    /** Returns a builder that holds the defaults. */
    public static Builder builder() {
        return new Builder(CmaSettings.DEFAULTS);
    }

    /** Returns a builder that holds this solver's settings. */
    public Builder toBuilder() {
        return new Builder(settings);
    }

    @Override
    public String name() {
        return "cma-es";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    Plan plan() {
        Plan plan = Plan.of(new Cma(settings));
        return settings.isPublished() ? plan.withoutSecondLook() : plan;
    }

    /** The search distribution after one generation, in the user's units. It is immutable. */
    public static final class Generation {
        private final Snapshot snapshot;

        private Generation(Snapshot snapshot) {
            this.snapshot = snapshot;
        }

        /** Returns the centre of the distribution. */
        public double[] mean() {
            return snapshot.mean().clone();
        }

        /** Returns the overall step size σ, which starts as the largest of the first steps. */
        public double stepSize() {
            return snapshot.stepSize();
        }

        /** Returns the standard deviations along the principal axes, from the shortest to the longest. */
        public double[] axisLengths() {
            return snapshot.axisLengths().clone();
        }

        /** Returns the best value in the generation. */
        public double bestValue() {
            return snapshot.bestValue();
        }
    }

    /** Collects the settings of {@link CmaEs}. */
    public static final class Builder {
        private int populationSize;
        private double @Nullable [] steps;
        private boolean active;
        private int diagonalGenerations;
        private int restarts;
        private double stepTolerance;
        private boolean ranksByModel;
        private boolean isPublished;
        private @Nullable Consumer<Snapshot> observer;

        private Builder(CmaSettings settings) {
            populationSize = settings.populationSize();
            steps = settings.steps();
            active = settings.active();
            diagonalGenerations = settings.diagonalGenerations();
            restarts = settings.restarts();
            stepTolerance = settings.stepTolerance();
            ranksByModel = settings.modelBatch() > 0;
            isPublished = settings.isPublished();
            observer = settings.observer();
        }

        /** Sets the size of the first population; 4 + ⌊3 ln n⌋ by default. Restarts and noise enlarge it. */
        public Builder populationSize(int size) {
            Checks.require(size >= 2, "the population size is %d; it must be at least 2", size);
            this.populationSize = size;
            return this;
        }

        /**
         * Sets each variable's first standard deviation, in its own units; restarts then begin at the start too. By
         * default it is 0.15 of the range between two bounds, across which the restarts spread, and otherwise the start
         * suggests it.
         */
        public Builder firstSteps(double... standardDeviations) {
            for (double step : standardDeviations) {
                Checks.notNegative("a first step", step);
            }
            this.steps = standardDeviations.clone();
            return this;
        }

        /** Sets whether the worst samples take variance away from their directions, as they do by default. */
        public Builder activeUpdate(boolean active) {
            this.active = active;
            return this;
        }

        /**
         * Keeps the covariance diagonal, at O(n) an evaluation, for this many generations; {@link Integer#MAX_VALUE}
         * means for ever. By default it is full up to 1,000 variables, and diagonal beyond.
         */
        public Builder diagonalGenerations(int generations) {
            Checks.require(generations >= 0, "the diagonal generations are %d; give 0 or more", generations);
            this.diagonalGenerations = generations;
            return this;
        }

        /** Sets the most restarts; 9 by default. They end sooner once they confirm the best minimum. */
        public Builder maxRestarts(int restarts) {
            Checks.require(0 <= restarts && restarts <= 30, "the restarts are %d; give 0 to 30", restarts);
            this.restarts = restarts;
            return this;
        }

        /**
         * Sets the standard deviation below which a run has converged; 1e-12 by default. It is relative for a variable
         * that starts smaller than 1, and otherwise absolute.
         */
        public Builder stepTolerance(double tolerance) {
            this.stepTolerance = Checks.positive("the step tolerance", tolerance);
            return this;
        }

        /**
         * Sets whether a quadratic model ranks the members that it can, which are then not evaluated. That saves most
         * of the evaluations where the function is nearly smooth, but splits each generation into small batches, so it
         * is off by default. It has no effect beyond 20 variables.
         */
        public Builder rankByModel(boolean ranks) {
            this.ranksByModel = ranks;
            return this;
        }

        /**
         * Runs the form that Xuan (2023) compares: independent samples, a full covariance at the rates of Hansen's
         * tutorial, first steps of 1 unless others are given, and no restarts. It has no response to noise, and nothing
         * checks its claim of a minimum.
         */
        public Builder published() {
            isPublished = true;
            return maxRestarts(0).diagonalGenerations(0);
        }

        /** Sets an observer of the distribution. It costs an eigendecomposition in each generation. */
        public Builder onGeneration(Consumer<Generation> observer) {
            Objects.requireNonNull(observer, "the observer is null");
            this.observer = snapshot -> observer.accept(new Generation(snapshot));
            return this;
        }

        /** Returns the solver. */
        public CmaEs build() {
            return new CmaEs(new CmaSettings(
                    populationSize,
                    steps,
                    active,
                    diagonalGenerations,
                    restarts,
                    stepTolerance,
                    ranksByModel ? 1 : 0,
                    isPublished,
                    observer));
        }
    }
}
