package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;

/** One side of a limit on a column's mean, in the column's own unit. The share of runs that break a limit is one such mean. */
final class MeanRequirement extends Requirement {
    /** In standard errors. No mean can lie inside an equality, so there its error excuses. */
    private static final double EQUAL = 2;

    /** In their own standard errors: how far outside the answer's own runs must lie to overrule all the runs together. */
    static final double CONTRADICTS = 2;

    /** Of the breaks that are allowed: the fewest to aim at, since only a design far away has none at all. */
    private static final double LEAST_SHARE = 0.3;

    final Demands.Side side;

    MeanRequirement(Demands.Limit limit, Demands.Side side, Models models) {
        super(limit, models);
        this.side = side;
    }

    @Override
    boolean isWithinReach() {
        return models.isWithinReach(side.column()) || offset > 0;
    }

    @Override
    boolean isStraddled() {
        if (limit.isOnMean() || !isWithinReach()) {
            return false;
        }
        List<Trial> inside = models.near().stream()
                .filter(trial -> models.frame.length(models.frame.offset(trial.x())) < 1.2)
                .toList();
        double breaks = Odds.mean(inside.stream()
                .mapToDouble(trial -> trial.values()[side.column()])
                .toArray());
        return inside.size() > 2 * (models.frame.size + 2)
                && breaks < 0.5
                && breaks > 2 * Math.max(side.limit(), models.at(side.column(), models.frame.centre));
    }

    @Override
    double excess(double[] design) {
        return side.sign() * (models.at(side.column(), design) - side.limit());
    }

    @Override
    double errorOf(double[] change) {
        return models.bench.demands.isCheap(side.column())
                ? 0
                : models.surface(side.column()).errorOf(change);
    }

    @Override
    double errorOfRuns(int runs) {
        return models.bench.demands.isCheap(side.column())
                ? 0
                : models.surface(side.column()).noise() / Math.sqrt(runs);
    }

    @Override
    void addPrices(double multiplier, double[] design, double[] prices) {
        prices[side.column()] += side.sign() * multiplier;
    }

    @Override
    double need(Tally tally, double caution) {
        boolean isShare = !limit.isOnMean();
        if (models.bench.demands.isCheap(side.column())) {
            return tally.values().stream()
                    .filter(values -> values.length > 0)
                    .findFirst()
                    .map(values -> side.excess(values[side.column()]) + (tally.own() == 0 ? side.tolerance() : 0))
                    .orElse(0.0);
        }
        double[] all = excesses(tally.values(), isShare);
        double[] own = excesses(
                tally.values()
                        .subList(
                                tally.values().size() - tally.own(),
                                tally.values().size()),
                isShare);
        double deviation = isShare ? Math.sqrt(limit.probability() * (1 - limit.probability())) : Odds.deviation(all);
        double mean = Odds.mean(all);
        int total = tally.total() - (tally.values().size() - all.length);
        double error = StrictMath.hypot(deviation / Math.sqrt(total), errorOf(tally.carried()));
        int rest = tally.rest();
        if (limit.isEquality()) {
            return rest > 0
                    ? mean - (own.length > 0 ? error : 0)
                    : Odds.mean(own) - EQUAL * deviation / Math.sqrt(own.length);
        }
        double swing = caution * deviation * Math.sqrt(rest * (double) total / Math.max(1, total - rest));
        // What does not scatter is met by aiming inside its tolerance.
        double inset = rest > 0 && own.length == 0 ? side.tolerance() : 0;
        double need = inset
                + Math.max(
                        mean + Odds.student(SHOWN, total) * error + swing / total,
                        (Vectors.sum(own) + rest * mean + swing) / (own.length + rest)
                                - (isShare ? 0 : CONTRADICTS * deviation / Math.sqrt(own.length + rest)));
        return isShare && rest > 0 ? Math.min(need, mean + (1 - LEAST_SHARE) * side.limit()) : need;
    }

    /** A run that failed has no value to average, but it has not met its limit. */
    private double[] excesses(List<double[]> runs, boolean countsFailures) {
        return runs.stream()
                .filter(values -> countsFailures || values.length > 0)
                .mapToDouble(values -> side.excess(values.length == 0 ? 1 : values[side.column()]))
                .toArray();
    }
}
