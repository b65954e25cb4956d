package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.evaluation.ParallelBackend;
import dev.chorda.internal.evaluation.SerialBackend;
import dev.chorda.spi.BatchBackend;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How to run any method: its limits, seed and observers. It is immutable. By default a run has no limit, and ends
 * when its method has converged.
 *
 * <pre>{@code
 * RunOptions options = RunOptions.builder()
 *         .maxEvaluations(500)
 *         .onIteration(progress -> System.out.println(progress.best().value()))
 *         .build();
 * }</pre>
 */
public final class RunOptions {
    final long maxEvaluations;
    final long maxIterations;
    final long maxFailuresInARow;
    final long timeLimitNanos;
    final double targetValue;
    final double feasibilityTolerance;
    final double noiseLevel;
    final int workers;
    final double refinement;
    final double relativeTolerance;
    final double absoluteTolerance;
    final long seed;
    final boolean exceptionsAreFailures;
    final BatchBackend backend;
    final @Nullable Journal journal;
    final List<Consumer<Evaluation>> evaluationObservers;
    final List<Consumer<Progress>> iterationObservers;
    final List<Predicate<Progress>> stopConditions;
    final @Nullable BiPredicate<Progress, Progress> convergenceTest;

    private RunOptions(Builder builder) {
        maxEvaluations = builder.maxEvaluations;
        maxIterations = builder.maxIterations;
        maxFailuresInARow = builder.maxFailuresInARow;
        timeLimitNanos = builder.timeLimitNanos;
        targetValue = builder.targetValue;
        feasibilityTolerance = builder.feasibilityTolerance;
        noiseLevel = builder.noiseLevel;
        workers = builder.workers;
        refinement = builder.refinement;
        relativeTolerance = builder.relativeTolerance;
        absoluteTolerance = builder.absoluteTolerance;
        seed = builder.seed;
        exceptionsAreFailures = builder.exceptionsAreFailures;
        backend = builder.backend;
        journal = builder.journal;
        evaluationObservers = List.copyOf(builder.evaluationObservers);
        iterationObservers = List.copyOf(builder.iterationObservers);
        stopConditions = List.copyOf(builder.stopConditions);
        convergenceTest = builder.convergenceTest;
    }

    /** Returns the options of a run without limits or observers. */
    public static RunOptions defaults() {
        return builder().build();
    }

    /** Returns a builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Collects {@link RunOptions}. */
    public static final class Builder {
        private long maxEvaluations = Long.MAX_VALUE;
        private long maxIterations = Long.MAX_VALUE;
        private long maxFailuresInARow = Long.MAX_VALUE;
        private long timeLimitNanos = Long.MAX_VALUE;
        private double targetValue = Double.NaN;
        private double feasibilityTolerance = 1e-6;
        private double noiseLevel = Double.NaN;
        private int workers;
        private double refinement = Double.NaN;
        private double relativeTolerance;
        private double absoluteTolerance;
        private long seed = 1;
        private boolean exceptionsAreFailures;
        private BatchBackend backend = new SerialBackend();
        private @Nullable Journal journal;
        private final List<Consumer<Evaluation>> evaluationObservers = new ArrayList<>();
        private final List<Consumer<Progress>> iterationObservers = new ArrayList<>();
        private final List<Predicate<Progress>> stopConditions = new ArrayList<>();
        private @Nullable BiPredicate<Progress, Progress> convergenceTest;

        private Builder() {}

        /** Sets the budget. It never changes the method's steps, only where they end. */
        public Builder maxEvaluations(long evaluations) {
            this.maxEvaluations = Checks.atLeastOne("the evaluation budget", evaluations);
            return this;
        }

        /** Limits the iterations: steps for most methods, generations for CMA-ES. */
        public Builder maxIterations(long iterations) {
            this.maxIterations = Checks.atLeastOne("the iteration limit", iterations);
            return this;
        }

        /** Ends the run once this many evaluations in a row have failed. */
        public Builder maxFailuresInARow(long failures) {
            this.maxFailuresInARow = Checks.atLeastOne("the limit on failures in a row", failures);
            return this;
        }

        /** Starts no evaluation, other than the first, once this much time has passed. */
        public Builder timeLimit(Duration limit) {
            Checks.require(!limit.isNegative(), "the time limit is %s; it cannot be negative", limit);
            boolean fits = limit.compareTo(Duration.ofNanos(Long.MAX_VALUE)) < 0;
            this.timeLimitNanos = fits ? limit.toNanos() : Long.MAX_VALUE;
            return this;
        }

        /** Ends the run at the first feasible point whose value is at least this good. */
        public Builder targetValue(double value) {
            Checks.require(!Double.isNaN(value), "the target value is NaN; give a number or leave it out");
            this.targetValue = value;
            return this;
        }

        /**
         * Sets the largest violation, in the constraints' own units, that counts as feasible; 1e-6 by default. One of
         * 1e-6 or less lets no more than a millionth of a constraint's own size pass.
         */
        public Builder feasibilityTolerance(double tolerance) {
            this.feasibilityTolerance = Checks.notNegative("the feasibility tolerance", tolerance);
            return this;
        }

        /**
         * Ends the run, in whatever stage, once further steps gain less than {@code absolute + relative · |f|}. Both
         * are 0 by default, and the run then goes on for as long as the function's digits allow.
         */
        public Builder tolerance(double relative, double absolute) {
            this.relativeTolerance = Checks.notNegative("the relative tolerance", relative);
            this.absoluteTolerance = Checks.notNegative("the absolute tolerance", absolute);
            return this;
        }

        /**
         * Gives the standard deviation of the noise in the objective, or in each residual. Otherwise it is estimated.
         */
        public Builder noiseLevel(double standardDeviation) {
            this.noiseLevel = Checks.notNegative("the noise level", standardDeviation);
            return this;
        }

        /**
         * Sets where a noisy run ends: when the estimated gap to the minimum is this fraction of the noise level. Zero
         * refines until the budget or the cap of 1,000 evaluations a variable ends. By default the fraction is 1e-3,
         * but roughness that repeats is refined only briefly, and not at all if it leaves four good digits.
         */
        public Builder refineTo(double fractionOfNoise) {
            this.refinement = Checks.notNegative("the accuracy of refinement", fractionOfNoise);
            return this;
        }

        /** Ends a noisy run where the method stalls at the noise level, instead of refining below it. */
        public Builder noRefinement() {
            this.refinement = Double.POSITIVE_INFINITY;
            return this;
        }

        /** Sets the seed of the method's random choices; 1 by default. */
        public Builder seed(long seed) {
            this.seed = seed;
            return this;
        }

        /** Counts a {@link RuntimeException} from the function as a failed evaluation, instead of passing it on. */
        public Builder exceptionsAreFailures() {
            this.exceptionsAreFailures = true;
            return this;
        }

        /**
         * Keeps this many evaluations running at once, and takes their results as they come, so that no worker waits
         * for another. The function must be safe to call from several threads. The run's steps then depend on the order
         * of arrival, which a journal keeps.
         */
        public Builder keepBusy(int workers) {
            Checks.atLeastOne("the number of workers", workers);
            this.workers = workers;
            return this;
        }

        /** Sets where evaluations run. By default they run one by one on the calling thread. */
        public Builder backend(BatchBackend backend) {
            this.backend = Objects.requireNonNull(backend, "the backend is null");
            return this;
        }

        /**
         * Evaluates the points of each batch on an executor, which stays the caller's to shut down. The function must
         * be safe to call from several threads. The result has the same bits as that of a serial run.
         */
        public Builder parallel(Executor executor) {
            return backend(new ParallelBackend(Objects.requireNonNull(executor, "the executor is null")));
        }

        /** Keeps every evaluation in this file, and goes on from those that it already holds; see {@link Journal}. */
        public Builder journal(Path file) {
            return journal(Journal.at(file));
        }

        /** Keeps every evaluation in this journal, and goes on from those that it already holds. */
        public Builder journal(Journal journal) {
            this.journal = Objects.requireNonNull(journal, "the journal is null");
            return this;
        }

        /** Adds an observer of every evaluation. It is called in order, on the method's thread. */
        public Builder onEvaluation(Consumer<Evaluation> observer) {
            evaluationObservers.add(Objects.requireNonNull(observer, "the observer is null"));
            return this;
        }

        /** Adds an observer of every iteration. */
        public Builder onIteration(Consumer<Progress> observer) {
            iterationObservers.add(Objects.requireNonNull(observer, "the observer is null"));
            return this;
        }

        /** Adds a condition that ends the run. It is tested after every evaluation and every iteration. */
        public Builder stopWhen(Predicate<Progress> condition) {
            stopConditions.add(Objects.requireNonNull(condition, "the condition is null"));
            return this;
        }

        /**
         * Sets a test of convergence, which is given the run before and after a step that moved the answer. It sees
         * only steps that the method chose freely, and none that a trust region cut short. Once it holds, the run ends
         * as {@link Termination#CONVERGED}.
         */
        public Builder convergeWhen(BiPredicate<Progress, Progress> test) {
            convergenceTest = Objects.requireNonNull(test, "the test is null");
            return this;
        }

        /** Returns the options. */
        public RunOptions build() {
            return new RunOptions(this);
        }
    }
}
