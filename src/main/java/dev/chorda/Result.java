package dev.chorda;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Answer;
import dev.chorda.internal.run.Confirmed;
import dev.chorda.internal.run.Course;
import dev.chorda.internal.stage.Findings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The end of a run: the answer, why the run stopped, what it cost and what it learned. It is immutable. Any ending
 * gives one, so look before using its point:
 *
 * <pre>{@code
 * if (!result.isFeasible() || !result.hasConverged()) {
 *     System.err.println(result.message());
 * }
 * }</pre>
 */
public final class Result {
    private final Evaluation answer;
    private final double violation;
    private final boolean feasible;
    private final Termination termination;
    private final String message;
    private final long evaluations;
    private final long failures;
    private final long unusedEvaluations;
    private final long iterations;
    private final long constraintEvaluations;
    private final Findings findings;
    private final double sign;
    private final Answer estimate;
    private final double noiseLevel;
    private final boolean settled;
    private final boolean everSettled;
    private final Prices prices;
    private final @Nullable Confirmation confirmation;
    private final List<Evaluation> front;
    private final List<Evaluation> minima;

    Result(
            Course course,
            Problem problem,
            Answer estimate,
            @Nullable Confirmed confirmed,
            boolean isSettled,
            Termination termination,
            String message) {
        this.confirmation = confirmed == null || confirmed.runs() == 0 ? null : new Confirmation(confirmed, problem);

        this.estimate = estimate;
        this.sign = course.outputs().sign();
        Function<Sample, Evaluation> inUserTerms = sample -> new Evaluation(sample, course.space(), problem);
        this.answer = inUserTerms.apply(estimate.sample());
        this.violation = Vectors.maxNorm(course.ranking().violations(estimate.limited()));
        this.feasible = estimate.isFeasible();
        this.noiseLevel = confirmation == null
                ? course.doubt().level()
                : confirmation.objective().deviation();
        this.settled = isSettled
                && termination != Termination.STALLED
                && termination != Termination.UNBOUNDED
                && termination != Termination.TOO_MANY_FAILURES;
        this.everSettled = course.wasEverSettled();
        this.prices = new Prices(problem, course);
        this.front = inUserTerms(course.archive().front().members(), inUserTerms);
        this.minima = inUserTerms(shownMinima(course, estimate, isSettled), inUserTerms);
        this.termination = termination;
        this.message = message;
        this.evaluations = course.evaluator().ledger().evaluations();
        this.failures = course.evaluator().ledger().failures();
        this.unusedEvaluations = course.evaluator().ledger().unused();
        this.iterations = course.evaluator().ledger().iterations();
        this.constraintEvaluations = course.constraints().evaluations();
        this.findings = course.findings();
    }

    /** A descent may end within the noise of a limit. The best of those is listed as the answer that was shown for it. */
    private static List<Sample> shownMinima(Course course, Answer answer, boolean isSettled) {
        List<Sample> ends = course.findings().minima();
        boolean isReplaced = isSettled && !ends.isEmpty() && course.shortfall(ends.get(0)) > 0;
        List<Sample> shown = new ArrayList<>(ends);
        shown.removeIf(end -> course.shortfall(end) != 0);
        if (isReplaced) {
            shown.add(0, answer.sample());
        }
        return shown;
    }

    private static List<Evaluation> inUserTerms(Collection<Sample> samples, Function<Sample, Evaluation> translation) {
        return samples.isEmpty() ? List.of() : samples.stream().map(translation).toList();
    }

    /** Returns the evaluation at the answer, with its named outputs and limits. */
    public Evaluation answer() {
        return answer;
    }

    /**
     * Returns the feasible evaluations that no other beats in every objective, from the best in the first objective to
     * the worst. It is empty for a problem with one objective.
     */
    public List<Evaluation> front() {
        return front;
    }

    /**
     * Returns the distinct local minima that {@code global} found, the best first. It is empty for the other methods.
     */
    public List<Evaluation> minima() {
        return minima;
    }

    /**
     * Returns the answer. No feasible evaluation is better by more than the noise or the feasibility tolerance
     * explains. With several objectives it is the compromise: the member of the {@link #front()} whose worst objective,
     * as a share of that objective's range over the front, is least.
     */
    public double[] point() {
        return answer.point();
    }

    /** Returns a value observed at {@link #point()}, or NaN if the run ended before it had one. */
    public double value() {
        return answer.value();
    }

    /** Returns all that the function gave at the answer: the objective or residuals, then black-box constraints. */
    public double[] outputs() {
        return answer.outputs();
    }

    /** Returns the largest violation at the answer, in its constraint's own units; of the mean, if it was repeated. */
    public double violation() {
        return violation;
    }

    /**
     * Returns whether the evaluations show that every limit holds, within the feasibility tolerance. Under random noise
     * that is said of the means, which must lie inside by more than their standard errors leave in doubt.
     */
    public boolean isFeasible() {
        return feasible;
    }

    /** Returns why the run ended. */
    public Termination termination() {
        return termination;
    }

    /** Returns why the run ended, as a sentence. Its wording may change between releases. */
    public String message() {
        return message;
    }

    /** Returns whether the method converged, even if a limit then ended its refining or confirming. */
    public boolean hasConverged() {
        return termination == Termination.CONVERGED || settled;
    }

    /** Returns whether a stopping test was met at any time in the run, even if a better point then refuted it. */
    public boolean metStoppingTest() {
        return termination == Termination.CONVERGED || everSettled;
    }

    /** Returns the number of evaluations that the method used, failed ones included. */
    public long evaluations() {
        return evaluations;
    }

    /** Returns the number of failed evaluations. */
    public long failures() {
        return failures;
    }

    /** Returns the number of further calls that a parallel backend had finished when the run stopped. */
    public long unusedEvaluations() {
        return unusedEvaluations;
    }

    /** Returns the number of finished iterations. */
    public long iterations() {
        return iterations;
    }

    /** Returns the number of points at which the cheap constraints were evaluated. */
    public long constraintEvaluations() {
        return constraintEvaluations;
    }

    /**
     * Returns the standard deviation of the noise in the objective near the answer, if it was given or noise was found.
     */
    public OptionalDouble noiseLevel() {
        return optional(noiseLevel);
    }

    /** Returns an estimate of the noise-free value at the answer, if noise was found. */
    public OptionalDouble estimatedValue() {
        return optional(sign * estimate.value());
    }

    /** Returns the standard error of {@link #estimatedValue()}. */
    public OptionalDouble standardError() {
        return optional(estimate.standardError());
    }

    /**
     * Returns what fresh runs have shown of the answer: each limit's probability, and the spread of each output. {@code
     * auto} makes them for seeded outputs, deviations and probabilities, and under large random noise with limits.
     */
    public Optional<Confirmation> confirmation() {
        return Optional.ofNullable(confirmation);
    }

    /**
     * Returns the multipliers λ of ∇f = Σ λ∇c, if the method has them: first those of the black-box constraints, then
     * those of the cheap ones, in the order given. When minimizing, an active lower limit has λ ≥ 0.
     */
    public Optional<double[]> multipliers() {
        return prices.byEntry();
    }

    /**
     * Returns the change in the best value for each unit by which the named limit or constraint moves, if it is known.
     * A limit that binds on both sides has no one price; see {@link #lowerMultiplier} and {@link #upperMultiplier}.
     */
    public OptionalDouble multiplier(String name) {
        return optional(prices.byName(name));
    }

    /** Returns the change in the best value for each unit by which the named limit's lower end alone moves. */
    public OptionalDouble lowerMultiplier(String name) {
        return optional(prices.ofSide(name, -1));
    }

    /** Returns the change in the best value for each unit by which the named limit's upper end alone moves. */
    public OptionalDouble upperMultiplier(String name) {
        return optional(prices.ofSide(name, 1));
    }

    /** Returns the same for each variable's bounds: 0 where none binds. They are known once a run has converged. */
    public Optional<double[]> boundMultipliers() {
        return Optional.ofNullable(findings.boundMultipliers())
                .map(all -> Vectors.of(all.length, i -> sign * all[i] + 0.0));
    }

    /** Returns the Jacobian of the residuals at the answer, a row for each residual, if the method has one. */
    public Optional<double[][]> jacobian() {
        return Optional.ofNullable(findings.jacobian()).map(Result::copy);
    }

    /** Returns the stages that ran, each with the reason why it was chosen. Their wording may change. */
    public List<String> stages() {
        return findings.stages();
    }

    /** Returns the number of smooth subproblems that a constrained method solved. */
    public long subproblems() {
        return findings.subproblems();
    }

    /** Returns how many of an outside solver's answers to those were rejected, and solved again by Chorda's own. */
    public long subproblemFallbacks() {
        return findings.subproblemFallbacks();
    }

    @Override
    public String toString() {
        return "f(" + Arrays.toString(point()) + ") = " + value() + " after " + evaluations + " evaluations: "
                + message;
    }

    private static OptionalDouble optional(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    private static double[][] copy(double[][] rows) {
        return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
    }
}
