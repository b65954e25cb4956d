package dev.chorda.testproblems.compare;

import dev.chorda.testproblems.TestProblem;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs every solver on every problem that it can take, at each noise level and seed. The comparison itself counts
 * and measures, in the same way for all, and tells no solver the optimal value.
 *
 * <pre>{@code
 * ComparisonResult result = Comparison.builder()
 *         .problems(MoreWild.problems())
 *         .solvers("newuoa", "hipparchus-bobyqa")
 *         .build()
 *         .run();
 * System.out.println(result.summary());
 * }</pre>
 */
public final class Comparison {
    private record Task(TestProblem problem, Contestant contestant, double noise, int seed) {
        RunRecord.Key key() {
            return new RunRecord.Key(problem.id(), contestant.name(), noise, seed);
        }
    }

    private final List<Task> tasks = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Rules rules;
    private final int threads;
    private final Duration patience;
    private final @Nullable Path csv;
    private final Consumer<RunRecord> observer;

    private Comparison(Builder builder) {
        rules = new Rules(
                builder.budgetFactor,
                builder.noiseKind,
                builder.noisyConstraints,
                builder.noisyResiduals,
                builder.tellNoise,
                builder.stopAtTarget);
        threads = builder.threads;
        patience = builder.patience;
        csv = builder.csv;
        observer = builder.observer;
        for (double noise : builder.noiseLevels) {
            for (int seed = 1; seed <= builder.seeds; seed++) {
                for (TestProblem problem : builder.problems) {
                    for (Contestant contestant : builder.contestants) {
                        if (contestant.takes(problem)) {
                            tasks.add(new Task(problem, contestant, noise, seed));
                        }
                    }
                }
            }
        }
        for (Contestant contestant : builder.contestants) {
            long refused = builder.problems.stream()
                    .filter(problem -> !contestant.takes(problem))
                    .count();
            if (refused > 0) {
                notes.add(contestant.name() + " cannot take " + refused + " of the " + builder.problems.size()
                        + " problems, which have constraints or bounds that it lacks, or no residuals.");
            }
        }
        if (tasks.isEmpty()) {
            throw new IllegalArgumentException("there is nothing to run: "
                    + (notes.isEmpty() ? "give at least one problem and one solver" : String.join(" ", notes)));
        }
    }

    /** Begins a comparison without noise, with one seed and a budget of 500·max(n, m), on all cores. */
    public static Builder builder() {
        return new Builder();
    }

    /** The number of runs. */
    public int size() {
        return tasks.size();
    }

    /**
     * Does the runs. One whose solver throws or hangs is recorded as such, and the rest go on.
     *
     * @throws IOException if the result file cannot be written, or holds something else
     */
    public ComparisonResult run() throws IOException, InterruptedException {
        ResultFile file = csv == null ? null : ResultFile.open(csv, rules);
        Map<RunRecord.Key, RunRecord> done = new HashMap<>();
        if (file != null) {
            file.earlier().forEach(run -> done.put(run.key, run));
        }
        List<Task> remaining = new ArrayList<>();
        for (Task task : tasks) {
            RunRecord earlier = done.get(task.key());
            if (earlier == null) {
                remaining.add(task);
            } else {
                requireSameProblem(earlier, task.problem);
                observer.accept(earlier);
            }
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            CompletionService<RunRecord> finished = new ExecutorCompletionService<>(pool);
            remaining.forEach(task -> submit(task, finished));
            for (int k = 0; k < remaining.size(); k++) {
                RunRecord run = finished.take().get();
                if (file != null) {
                    file.append(run);
                }
                done.put(run.key, run);
                observer.accept(run);
            }
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        } finally {
            pool.shutdownNow();
        }
        List<String> allNotes = new ArrayList<>(notes);
        if (remaining.size() < tasks.size()) {
            allNotes.add((tasks.size() - remaining.size()) + " runs were already in " + csv
                    + " and were not repeated; delete it to start afresh.");
        }
        return new ComparisonResult(
                tasks.stream()
                        .map(task -> Objects.requireNonNull(done.get(task.key())))
                        .toList(),
                allNotes);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The completion service hands it back.
    private void submit(Task task, CompletionService<RunRecord> finished) {
        finished.submit(
                () -> Watchdog.run(task.contestant, new Meter(task.problem, rules, task.noise, task.seed), patience));
    }

    private void requireSameProblem(RunRecord earlier, TestProblem problem) throws IOException {
        if (!earlier.size.equals(
                new RunRecord.Size(problem.dimension(), problem.constraintCount(), problem.value(problem.start())))) {
            throw new IOException(csv + " holds runs on another problem named " + problem.id()
                    + "; choose another name, or delete it");
        }
        if (Double.compare(
                        earlier.gap(), earlier.value() - problem.optimalValue().orElse(Double.NaN))
                != 0) {
            throw new IOException(csv + " holds runs on " + problem.id()
                    + " that were judged against another optimal value; choose another name, or delete it");
        }
    }

    /** Collects a {@link Comparison}. */
    public static final class Builder {
        private final List<TestProblem> problems = new ArrayList<>();
        private final List<Contestant> contestants = new ArrayList<>();
        private double[] noiseLevels = {0};
        private NoiseKind noiseKind = NoiseKind.UNIFORM;
        private boolean noisyConstraints;
        private boolean noisyResiduals;
        private boolean tellNoise;
        private boolean stopAtTarget;
        private int seeds = 1;
        private int budgetFactor = 500;
        private int threads = Runtime.getRuntime().availableProcessors();
        private Duration patience = Duration.ofSeconds(30);
        private @Nullable Path csv;
        private Consumer<RunRecord> observer = run -> {};

        private Builder() {}

        /** Adds problems, whose ids must differ. */
        public Builder problems(List<TestProblem> more) {
            for (TestProblem problem : more) {
                require(
                        problems.stream().noneMatch(other -> other.id().equals(problem.id())),
                        "two problems are named " + problem.id());
                problems.add(problem);
            }
            return this;
        }

        /** Adds solvers of the registry, by name. */
        public Builder solvers(String... names) {
            Arrays.stream(names).map(Contestant::named).forEach(this::solver);
            return this;
        }

        /** Adds a solver. */
        public Builder solver(Contestant contestant) {
            require(
                    contestants.stream().noneMatch(other -> other.name().equals(contestant.name())),
                    "the solver " + contestant.name() + " is given twice");
            contestants.add(contestant);
            return this;
        }

        /** Sets the noise levels, each of which gets its own runs. Zero is no noise. */
        public Builder noise(double... levels) {
            require(
                    levels.length > 0 && Arrays.stream(levels).allMatch(level -> level >= 0 && Double.isFinite(level)),
                    "noise levels must be finite and not negative, but are " + Arrays.toString(levels));
            noiseLevels = Arrays.stream(levels).map(Math::abs).distinct().toArray();
            return this;
        }

        /** Sets the kind of noise; uniform by default. */
        public Builder noiseKind(NoiseKind kind) {
            noiseKind = kind;
            return this;
        }

        /** Sets whether each constraint value gets noise too. */
        public Builder noisyConstraints(boolean noisy) {
            noisyConstraints = noisy;
            return this;
        }

        /** Sets whether scalar solvers get the noise on each residual, as least-squares solvers always do. */
        public Builder noisyResiduals(boolean noisy) {
            noisyResiduals = noisy;
            return this;
        }

        /** Sets whether solvers are told the noise level. */
        public Builder tellNoise(boolean tell) {
            tellNoise = tell;
            return this;
        }

        /** Sets whether a run ends at its first point on target. */
        public Builder stopAtTarget(boolean stop) {
            stopAtTarget = stop;
            return this;
        }

        /** Repeats each run with the seeds from 1 to this count. */
        public Builder seeds(int count) {
            require(count >= 1 && count <= 10_000, "the number of seeds must be from 1 to 10000, not " + count);
            seeds = count;
            return this;
        }

        /** Sets the budget of a run to this factor times max(n, m). */
        public Builder budgetFactor(int factor) {
            require(factor >= 1, "the budget factor must be at least 1, not " + factor);
            budgetFactor = factor;
            return this;
        }

        /** Sets how many runs go on at once. Results other than times do not depend on it. */
        public Builder threads(int count) {
            require(count >= 1, "the number of threads must be at least 1, not " + count);
            threads = count;
            return this;
        }

        /** Counts a solver as hung once it works this long without calling the objective; 30 seconds by default. */
        public Builder patience(Duration limit) {
            require(
                    !limit.isNegative() && !limit.isZero() && limit.toDays() < 365,
                    "the patience must be positive, and under a year");
            patience = limit;
            return this;
        }

        /** Appends each run to this file as it finishes. Runs that the file already holds are not repeated. */
        public Builder csv(Path file) {
            csv = file;
            return this;
        }

        /** Sets an observer of each finished run. It is called on the thread that calls {@link Comparison#run}. */
        public Builder onRun(Consumer<RunRecord> observer) {
            this.observer = observer;
            return this;
        }

        /**
         * Makes the comparison.
         *
         * @throws IllegalArgumentException if no solver can take any of the problems
         */
        public Comparison build() {
            return new Comparison(this);
        }

        private static void require(boolean condition, String otherwise) {
            if (!condition) {
                throw new IllegalArgumentException(otherwise);
            }
        }
    }
}
