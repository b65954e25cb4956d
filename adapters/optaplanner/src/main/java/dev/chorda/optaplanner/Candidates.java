package dev.chorda.optaplanner;

import dev.chorda.Constraint;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.StartFailedException;
import dev.chorda.optaplanner.NestedSearch.Interval;
import dev.chorda.optaplanner.internal.ChoiceSearch;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.optaplanner.core.api.score.buildin.hardsoftbigdecimal.HardSoftBigDecimalScore;

/** The inner half of a {@link NestedSearch}: it solves each combination of choices once, and remembers it. */
final class Candidates implements ChoiceSearch.Judge {
    /** The violation is 0 if it is within the tolerance, and the largest double if the design has no value. */
    record Solved(Design design, double value, double violation) {
        HardSoftBigDecimalScore score() {
            return HardSoftBigDecimalScore.of(
                    BigDecimal.valueOf(-violation), BigDecimal.valueOf(violation > 0 ? 0 : -value));
        }
    }

    private static final double FEASIBILITY_TOLERANCE = 1e-9;

    /** Of the value. Every combination gets a solve, so none should pay for digits that rounding decides. */
    private static final double VALUE_TOLERANCE = 1e-9;

    /** One hard combination should not eat the budget of all the others. */
    private static final long EVALUATIONS_PER_VARIABLE = 200;

    private final NestedSearch search;
    private final Map<List<Integer>, Solved> solved = new LinkedHashMap<>();
    private @Nullable Solved best;
    private long evaluations;
    private long evaluationsToBest;

    Candidates(NestedSearch search) {
        this.search = search;
    }

    @Override
    public boolean isExhausted() {
        boolean onTarget = best != null && best.violation == 0 && best.value <= search.targetValue;
        return onTarget
                || evaluations >= search.maxEvaluations
                || Thread.currentThread().isInterrupted();
    }

    @Override
    public HardSoftBigDecimalScore score(int[] choices) {
        List<Integer> key = Arrays.stream(choices).boxed().toList();
        Solved candidate = solved.get(key);
        if (candidate == null) {
            Design start = design(choices, warmStart(choices));
            if (best != null && isExhausted()) {
                return failed(start).score();
            }
            candidate = search.intervals.isEmpty() ? evaluate(start) : optimize(start);
            solved.put(key, candidate);
            if (best == null || candidate.score().compareTo(best.score()) > 0) {
                best = candidate;
                evaluationsToBest = evaluations;
            }
        }
        return candidate.score();
    }

    DesignResult result() {
        return new DesignResult(Objects.requireNonNull(best), evaluations, evaluationsToBest, solved.size());
    }

    private Design design(int[] choices, double[] continuous) {
        return new Design(search.variables, choices, continuous);
    }

    private static Solved failed(Design design) {
        return new Solved(design, Double.NaN, Double.MAX_VALUE);
    }

    private double[] warmStart(int[] choices) {
        double[] middle = search.intervals.stream()
                .mapToDouble(i -> i.lower() / 2 + i.upper() / 2)
                .toArray();
        return middle.length == 0
                ? middle
                : solved.values().stream()
                        .filter(candidate -> candidate.violation == 0)
                        .min(Comparator.comparingDouble(candidate -> distance(choices, candidate.design.choices)))
                        .map(candidate -> candidate.design.continuous)
                        .orElse(middle);
    }

    private double distance(int[] first, int[] second) {
        double sum = 0;
        for (int k = 0; k < first.length; k++) {
            ChoiceSearch.Axis axis = search.axes.get(k);
            double apart = Math.abs(first[k] - second[k]);
            sum += axis.ordered() ? apart / axis.size() : Math.signum(apart);
        }
        return sum;
    }

    private double objective(Design design) {
        evaluations++;
        return search.objective.applyAsDouble(design);
    }

    private double[] constraints(Design design) {
        return search.constraints.stream()
                .mapToDouble(c -> c.applyAsDouble(design))
                .toArray();
    }

    /** The sum leads the search towards feasibility better than the largest does, which one choice may not change. */
    private double violation(Design design) {
        double[] values = constraints(design);
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            Interval limit = search.limits.get(i);
            double excess = Math.max(limit.lower() - values[i], values[i] - limit.upper());
            sum += excess <= FEASIBILITY_TOLERANCE ? 0 : excess;
        }
        return Double.isFinite(sum) ? sum : Double.MAX_VALUE;
    }

    private Solved evaluate(Design design) {
        double violation = violation(design);
        return judged(design, violation > 0 ? Double.NaN : objective(design), violation);
    }

    private static Solved judged(Design design, double value, double violation) {
        return violation == 0 && !Double.isFinite(value) ? failed(design) : new Solved(design, value, violation);
    }

    private Solved optimize(Design start) {
        int[] choices = start.choices;
        Problem.Builder problem = Problem.builder()
                .objective(x -> objective(design(choices, x)))
                .start(start.continuous)
                .bounds(lower(search.intervals), upper(search.intervals))
                .scales(search.intervals.stream()
                        .mapToDouble(i -> i.upper() > i.lower() ? (i.upper() - i.lower()) / 10 : 1)
                        .toArray());
        if (!search.constraints.isEmpty()) {
            problem.constraint(Constraint.between(
                    x -> constraints(design(choices, x)), lower(search.limits), upper(search.limits)));
        }
        RunOptions options = RunOptions.builder()
                .maxEvaluations(Math.min(
                        search.maxEvaluations - evaluations, EVALUATIONS_PER_VARIABLE * start.continuous.length))
                .feasibilityTolerance(FEASIBILITY_TOLERANCE)
                .tolerance(VALUE_TOLERANCE, 0)
                .noRefinement()
                .build();
        try {
            Result result = search.method.minimize(problem.build(), options);
            Design end = design(choices, result.point());
            return judged(end, result.value(), violation(end));
        } catch (StartFailedException noValue) {
            return failed(start);
        }
    }

    private static double[] lower(List<Interval> intervals) {
        return intervals.stream().mapToDouble(Interval::lower).toArray();
    }

    private static double[] upper(List<Interval> intervals) {
        return intervals.stream().mapToDouble(Interval::upper).toArray();
    }
}
