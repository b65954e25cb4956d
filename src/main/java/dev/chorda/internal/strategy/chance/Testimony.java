package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.run.Answer;
import dev.chorda.internal.run.Confirmed;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Puts what is known of a design together as the run's answer. */
final class Testimony {
    /** Each further output costs a fit. */
    private static final int MOST_MODELLED_OUTPUTS = 200;

    private final Models models;
    private final Demands demands;
    private final List<Confirmed.Spread> columns;
    private final Map<String, Confirmed.Share> shares = new LinkedHashMap<>();
    private int unmetRow = -1;
    private String doubt = "";

    /** Takes the spread of each column up to the last row's. */
    Testimony(Models models, IntFunction<Confirmed.Spread> spreads) {
        this.models = models;
        demands = models.bench.demands;
        columns = IntStream.rangeClosed(0, demands.rows).mapToObj(spreads).toList();
    }

    /** Returns a run at the models' centre, as a design that nothing has confirmed. */
    static Confirmed guess(Models models, Trial trial) {
        int rows = models.bench.demands.rows;
        double[] limited = Arrays.copyOfRange(trial.values(), 1, 1 + rows);
        Answer answer = new Answer(trial.sample(), Double.NaN, Double.NaN, limited, new double[rows], -1);
        return Confirmed.guess(answer, -1, "");
    }

    /** Takes a limit's probability, and whether it has passed its test. */
    void add(Demands.Limit limit, double value, double lower, double upper, boolean isShown) {
        shares.put(limit.name(), new Confirmed.Share(value, lower, upper, limit.probability()));
        if (isShown || unmetRow >= 0) {
            return;
        }
        Demands.Side side = nearest(limit);
        Confirmed.Spread spread = columns.get(side.column());
        unmetRow = side.column() - 1;
        doubt = limit.isOnMean()
                ? String.format(
                        Locale.ROOT,
                        "%s is not shown to hold: its mean is %.6g with a standard error of %.2g, and its limit is %.6g",
                        limit.label(),
                        spread.mean(),
                        spread.error(),
                        side.limit())
                : String.format(
                        Locale.ROOT,
                        "%s is not shown to hold with the probability %s: the estimate is %.4f, between %.4f and %.4f",
                        limit.label(),
                        limit.probability(),
                        value,
                        lower,
                        upper);
    }

    private Demands.Side nearest(Demands.Limit limit) {
        return Collections.max(limit.sides(), Comparator.comparingDouble(side -> {
            Confirmed.Spread spread = columns.get(side.column());
            return side.excess(spread.mean()) + (limit.isOnMean() ? 0 : 2 * spread.deviation());
        }));
    }

    /** Returns what the tolerances make of one of the function's outputs, by its model. */
    static Confirmed.Spread ofOutput(Models models, int output, double[] design) {
        return output < MOST_MODELLED_OUTPUTS
                        && models.bench.course.uncertainty().hasTolerances()
                ? models.spreadOf(x -> models.ofOutput(output).of(models.frame.termsAt(x)), design)
                : Confirmed.Spread.UNKNOWN;
    }

    /** Takes a run at the design itself, the number of fresh runs, and the spread of each named output. */
    Confirmed of(Trial trial, int runs, IntFunction<Confirmed.Spread> outputs) {
        Map<String, Confirmed.Spread> limits = new LinkedHashMap<>();
        demands.limits.stream()
                .filter(limit -> !limit.sides().isEmpty())
                .forEach(limit ->
                        limits.put(limit.name(), columns.get(nearest(limit).column())));
        Answer answer = new Answer(
                trial.sample(),
                columns.get(0).mean(),
                columns.get(0).error(),
                Vectors.of(demands.rows, row -> columns.get(1 + row).mean()),
                Vectors.of(demands.rows, row -> columns.get(1 + row).error()),
                unmetRow);
        OutputMap map = models.bench.course.outputs();
        return new Confirmed(
                answer,
                runs,
                doubt,
                columns.get(0),
                limits,
                shares,
                IntStream.range(0, map.isShorthand() ? 0 : map.width())
                        .mapToObj(outputs)
                        .toList());
    }
}
