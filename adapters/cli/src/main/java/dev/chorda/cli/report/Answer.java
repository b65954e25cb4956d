package dev.chorda.cli.report;

import dev.chorda.Evaluation;
import dev.chorda.Result;
import dev.chorda.Termination;
import dev.chorda.cli.problemfile.ProblemFile;
import dev.chorda.cli.problemfile.RunTable;
import dev.chorda.cli.problemfile.Shape;
import dev.chorda.cli.problemfile.Variable;
import dev.chorda.cli.study.History;
import dev.chorda.cli.study.Quantity;
import dev.chorda.cli.study.Study;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a study has found. The text, the JSON and the report all show this one object. */
public final class Answer {
    /** A limit that is nearer than this share of itself counts as active, if the method has no multiplier for it. */
    private static final double NEAR = 1e-3;

    /** A slope for each of more residuals would take longer than a second. */
    private static final int MOST_RESIDUALS_MODELLED = 500;

    /** Beyond this, the table of correlations would have millions of entries. */
    private static final int MOST_PARAMETERS = 200;

    final Study study;
    final ProblemFile file;
    final Result result;
    final History history;
    final Evaluation best;
    final List<Quantity> quantities;
    final Dependence dependence;

    /** For each quantity, on each variable of the {@link #dependence}. */
    final List<List<Dependence.Effect>> effects;

    final Optional<FitErrors> fitErrors;

    public Answer(Study study, Result result, History history) {
        this.study = study;
        this.file = study.file;
        this.result = result;
        this.history = history;
        best = result.answer();
        quantities = Quantity.all(study);
        dependence = new Dependence(
                file,
                best,
                Stream.concat(history.rows().stream(), history.improvements().stream())
                        .map(History.Row::evaluation)
                        .toList());
        // A vector's worst entry changes from point to point, so the one that is worst at the answer is followed.
        int[] entries =
                quantities.stream().mapToInt(quantity -> quantity.worst(best)).toArray();
        effects = dependence.of(evaluation -> IntStream.range(0, entries.length)
                .mapToDouble(k -> quantities.get(k).entries().apply(evaluation)[entries[k]])
                .toArray());
        fitErrors = findFitErrors();
    }

    private Optional<FitErrors> findFitErrors() {
        int residuals = best.residuals().length;
        int[] free = IntStream.range(0, file.variables.size())
                .filter(j -> !file.variables.get(j).isDiscrete()
                        && !file.variables.get(j).isFixed()
                        && bound(j).isEmpty())
                .toArray();
        // On an active limit the parameters are not free, and the usual formula would overstate their errors.
        // The best of a sample is no minimum, so there the formula means nothing.
        if (free.length == 0
                || isSample()
                || free.length > MOST_PARAMETERS
                || residuals <= free.length
                || !result.isFeasible()
                || Quantity.limits(file).stream().anyMatch(this::isActive)) {
            return Optional.empty();
        }
        Optional<double[][]> columns = result.jacobian().map(jacobian -> columns(jacobian, free));
        if (columns.isEmpty() && residuals <= MOST_RESIDUALS_MODELLED && dependence.variables.length > 0) {
            int[] places = Arrays.stream(free)
                    .map(j -> Arrays.binarySearch(dependence.variables, j))
                    .toArray();
            columns = Optional.of(columns(dependence.jacobian(Evaluation::residuals), places));
        }
        return columns.filter(found -> result.hasConverged() || FitErrors.isNearMinimum(found, best.residuals()))
                .map(found -> FitErrors.of(free, found, best.value()));
    }

    private static double[][] columns(double[][] rows, int[] places) {
        return Arrays.stream(places)
                .mapToObj(j -> Arrays.stream(rows).mapToDouble(row -> row[j]).toArray())
                .toArray(double[][]::new);
    }

    public boolean isSample() {
        return result.stages().stream().anyMatch(stage -> stage.startsWith(RunTable.SAMPLE + ":"));
    }

    /** A quantity at the answer: its mean if fresh runs have shown that, since one run would be partly luck. */
    double valueOf(Quantity quantity) {
        return Scatter.of(this)
                .map(scatter -> scatter.spreadOf(quantity).mean())
                .filter(Double::isFinite)
                .orElseGet(() -> quantity.value(best));
    }

    /** Why the run ended. For a sample, a spent budget is no shortfall. */
    String ending() {
        return isSample() && result.termination() == Termination.BUDGET_SPENT
                ? "sampled " + result.evaluations() + " designs" + trouble()
                : result.message() + trouble();
    }

    /** The usual cause, if most evaluations failed. */
    private Optional<String> usualCause() {
        return history.usualCause().filter(cause -> 2 * result.failures() > result.evaluations());
    }

    private String trouble() {
        return usualCause()
                .map(cause -> "; most evaluations failed, usually because " + cause)
                .orElse("");
    }

    /** Whether it meets its limits. That is not known if most evaluations had more entries than it has. */
    public boolean isFeasible() {
        boolean lacksEntries = usualCause()
                .map(Shape.WRONG_LENGTH::matcher)
                .filter(lengths ->
                        lengths.find() && Double.parseDouble(lengths.group(1)) > Double.parseDouble(lengths.group(2)))
                .isPresent();
        return result.isFeasible() && !best.failed() && !lacksEntries;
    }

    boolean isTradeOff() {
        return file.goals.size() > 1;
    }

    /** What the best is called: it is no such thing if it breaks a limit, or among several objectives. */
    String title() {
        return !result.isFeasible() ? "nearest miss" : isTradeOff() ? "compromise" : "best";
    }

    boolean isActive(Quantity limited) {
        ProblemFile.Limit limit = Objects.requireNonNull(limited.limit());
        if (result.confirmation().isPresent()) { // A limit that binds under chance is met with a margin.
            return Math.abs(multiplier(limit)) > 0 || !sides(limit).isEmpty();
        }
        double value = limited.value(best);
        double nearest = value - limit.lower() < limit.upper() - value ? limit.lower() : limit.upper();
        return result.isFeasible()
                && (-limit.excess(value) <= Math.max(limit.tolerance(file.run), NEAR * Math.abs(nearest))
                        || (hasArrived()
                                && (Math.abs(multiplier(limit)) > 0
                                        || !sides(limit).isEmpty())));
    }

    /** On the way, a multiplier is that of where the models lead, and the answer may be far from its limit. */
    private boolean hasArrived() {
        return result.hasConverged() || result.termination() == Termination.STALLED;
    }

    /** The change in the best value for each unit by which the limit rises; NaN if it is not known. */
    double multiplier(ProblemFile.Limit limit) {
        return result.isFeasible() ? result.multiplier(limit.name()).orElse(Double.NaN) : Double.NaN;
    }

    /** The price of the "lower" and of the "upper" end if both bind, since such a limit has no one price. */
    Map<String, Double> sides(ProblemFile.Limit limit) {
        Map<String, Double> sides = new TreeMap<>(Map.of(
                "lower",
                result.lowerMultiplier(limit.name()).orElse(0),
                "upper",
                result.upperMultiplier(limit.name()).orElse(0)));
        return result.isFeasible() && sides.values().stream().allMatch(price -> price != 0) ? sides : Map.of();
    }

    /** "lower" or "upper" if the variable is on that bound. */
    Optional<String> bound(int j) {
        Variable variable = file.variables.get(j);
        double x = variable.seen(best.point()[j]);
        if (variable.isFixed() || variable.isCategorical()) {
            return Optional.empty();
        }
        return x <= variable.least()
                ? Optional.of("lower")
                : x >= variable.greatest() ? Optional.of("upper") : Optional.empty();
    }

    /** NaN for a discrete variable, which the method holds fixed while it finds the prices. */
    double boundMultiplier(int j) {
        return result.boundMultipliers()
                .filter(all -> !file.variables.get(j).isDiscrete())
                .map(all -> all[j])
                .orElse(Double.NaN);
    }
}
