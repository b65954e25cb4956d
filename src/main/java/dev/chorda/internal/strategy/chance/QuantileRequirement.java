package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A limit that must hold with a probability p, in deviations: the p-quantile of the largest excess of its sides.
 *
 * <p>A large sample on the models gives that quantile at an anchor. Near it, each side is followed at its <em>corner</em>,
 * the mean of the draws around its own quantile, where a quadratic has the same gradient as the quantile. The sides are
 * joined by a soft maximum, which is exact where their failures are disjoint and have exponential tails. A higher p than
 * the sample can show is reached by widening every deviation (Bucher, 2009).
 */
final class QuantileRequirement extends Requirement {
    private static final double HIGHEST_SAMPLED = 0.99;

    /** In deviations: a side that is further from its limit than the nearest by this much adds nothing. */
    private static final double NEGLIGIBLE = 8;

    private static final int MOST_SIDES = 100;

    /** Of a column's change across the frame: the deviation of one that hardly scatters. */
    private static final double LEAST_DEVIATION = 0.01;

    /** Fewer breaks in the sample are no better a guide than a normal tail. */
    private static final int FEWEST_BREAKS = 30;

    /** A side with its sample at the anchor. Its corner is in deviations, and its lift is what the corner lacks of the quantile. */
    record Edge(Demands.Side side, double unit, double[] excesses, double[] corner, double lift) {}

    private final Draws draws;
    private final double sampled;
    private final double widening;
    private final double sharpness;
    private final double[] units;
    private List<Edge> edges = List.of();
    private double[] anchor = {};
    private double calibration;

    QuantileRequirement(Demands.Limit limit, Models models, Draws draws) {
        super(limit, models);
        this.draws = draws;
        sampled = Math.min(HIGHEST_SAMPLED, limit.probability());
        widening = limit.probability() > sampled ? Odds.quantile(limit.probability()) / Odds.quantile(sampled) : 1;
        sharpness = Odds.density(Odds.quantile(sampled)) / (1 - sampled);
        units = limit.sides().stream().mapToDouble(this::unitOf).toArray();
    }

    private double unitOf(Demands.Side side) {
        double[] centre = models.frame.centre;
        double deviation = StrictMath.hypot(
                models.spreadAt(side.column(), centre).deviation(),
                models.noiseAt(side.column(), models.frame.termsAt(centre)));
        double change = Odds.deviation(models.near().stream()
                .mapToDouble(trial -> trial.values()[side.column()])
                .toArray());
        double unit = Math.max(widening * deviation, Math.max(LEAST_DEVIATION * change, side.tolerance()));
        return unit > 0 ? unit : 1;
    }

    @Override
    boolean isWithinReach() {
        return models.isWithinReach(limit.column()) || offset > 0;
    }

    @Override
    void anchorAt(double[] design) {
        if (Arrays.equals(design, anchor)) {
            return;
        }
        anchor = design;
        double[] nominal = Vectors.of(
                units.length,
                s -> limit.sides().get(s).excess(models.at(limit.sides().get(s).column(), design)) / units[s]);
        double worst = nominal[Vectors.indexOfLargest(nominal)];
        int[] chosen = IntStream.range(0, units.length)
                .boxed()
                .filter(s -> models.isWithinReach(limit.sides().get(s).column()) || !(nominal[s] < worst - NEGLIGIBLE))
                .sorted(Comparator.comparingDouble(s -> -nominal[s]))
                .limit(MOST_SIDES)
                .mapToInt(s -> s)
                .toArray();
        double[][] normals = draws.normals();
        double[][] excesses = new double[chosen.length][normals.length];
        for (int k = 0; k < normals.length; k++) {
            double[] x = asMade(design, normals[k]);
            double[] terms = models.frame.termsAt(x);
            for (int e = 0; e < chosen.length; e++) {
                excesses[e][k] = excessAt(limit.sides().get(chosen[e]), x, terms, normals[k]) / units[chosen[e]];
            }
        }
        edges = IntStream.range(0, chosen.length)
                .mapToObj(e -> edge(limit.sides().get(chosen[e]), units[chosen[e]], excesses[e]))
                .toList();
        calibration = quantile(joint(edge -> 0), sampled) - softMaximum(edgeExcesses(design));
    }

    /** Returns a design with its deviations, widened if need be, times these numbers. */
    double[] asMade(double[] design, double[] normals) {
        return models.bench.asMade(design, Vectors.of(design.length, j -> widening * normals[j]));
    }

    private double excessAt(Demands.Side side, double[] x, double[] terms, double[] normals) {
        double excess = side.excess(models.at(side.column(), x, terms))
                + widening * normals[x.length] * models.noiseAt(side.column(), terms);
        return Double.isNaN(excess) ? Float.MAX_VALUE : excess; // A cheap limit may have no value there.
    }

    private double excessAt(Demands.Side side, double[] design, double[] corner) {
        double[] x = asMade(design, corner);
        return excessAt(side, x, models.frame.termsAt(x), corner);
    }

    /** The quantile of the sample's linear part is known exactly, and its error is taken off as a control variate. */
    private Edge edge(Demands.Side side, double unit, double[] excesses) {
        double[][] normals = draws.normals();
        double[] slopes = Matrices.transposeTimes(
                normals,
                Vectors.of(normals.length, k -> Vectors.clamp(excesses[k] - excesses[0], -10, 10) / normals.length));
        double correction =
                Odds.quantile(sampled) * Vectors.norm(slopes) - quantile(Matrices.times(normals, slopes), sampled);
        Arrays.setAll(excesses, k -> excesses[k] + correction);
        double[] sorted = excesses.clone();
        Arrays.sort(sorted);
        double from = sorted[(int) ((sampled - (1 - sampled) / 2) * sorted.length)];
        double to = sorted[(int) ((sampled + (1 - sampled) / 2) * sorted.length)];
        double[] corner = Matrices.transposeTimes(
                normals, Vectors.of(normals.length, k -> from <= excesses[k] && excesses[k] <= to ? 1 : 0));
        Vectors.scale(
                1.0
                        / Arrays.stream(excesses)
                                .filter(excess -> from <= excess && excess <= to)
                                .count(),
                corner);
        return new Edge(
                side,
                unit,
                excesses,
                corner,
                sorted[(int) (sampled * sorted.length)] - excessAt(side, anchor, corner) / unit);
    }

    List<Edge> edges() {
        return edges;
    }

    private double[] joint(ToDoubleFunction<Edge> error) {
        double[] joint = Vectors.filled(draws.normals().length, Double.NEGATIVE_INFINITY);
        for (Edge edge : edges) {
            double shift = error.applyAsDouble(edge) / edge.unit();
            Arrays.setAll(joint, k -> Math.max(joint[k], edge.excesses()[k] + shift));
        }
        return joint;
    }

    private static double quantile(double[] values, double share) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        return sorted[(int) (share * sorted.length)];
    }

    /** Returns the probability that the limit holds at the anchor, if each side's excess is this much above its model's. */
    double probability(ToDoubleFunction<Edge> error) {
        double[] joint = joint(error);
        long breaks = Arrays.stream(joint).filter(excess -> excess > 0).count();
        double deviations = breaks < FEWEST_BREAKS
                ? Odds.quantile(sampled) - quantile(joint, sampled)
                : Odds.quantile(1 - (double) breaks / joint.length);
        return Odds.below(widening * deviations);
    }

    /** Returns each side's own quantile. */
    double[] edgeExcesses(double[] design) {
        return edges.stream()
                .mapToDouble(edge -> excessAt(edge.side(), design, edge.corner()) / edge.unit() + edge.lift())
                .toArray();
    }

    private double softMaximum(double[] excesses) {
        double largest = excesses[Vectors.indexOfLargest(excesses)];
        return largest
                + StrictMath.log(Vectors.sum(
                                Vectors.of(excesses.length, e -> StrictMath.exp(sharpness * (excesses[e] - largest)))))
                        / sharpness;
    }

    @Override
    double excess(double[] design) {
        return softMaximum(edgeExcesses(design)) + calibration;
    }

    @Override
    double errorOf(double[] change) {
        double deviations = Odds.quantile(limit.probability());
        return Vectors.maxNorm(Vectors.of(units.length, s -> {
            int column = limit.sides().get(s).column();
            return models.bench.demands.isCheap(column) || !models.isWithinReach(column)
                    ? 0
                    : StrictMath.hypot(
                                    models.surface(column).errorOf(change),
                                    deviations * models.noiseErrorOf(column, change))
                            / units[s];
        }));
    }

    /** The error of a quantile is that of its share over the density there. */
    @Override
    double errorOfRuns(int runs) {
        double p = limit.probability();
        return Math.sqrt(p * (1 - p) / runs) / Odds.density(Odds.quantile(p)) / widening;
    }

    @Override
    void addPrices(double multiplier, double[] design, double[] prices) {
        double[] excesses = edgeExcesses(design);
        double all = softMaximum(excesses);
        for (int e = 0; e < excesses.length; e++) {
            Edge edge = edges.get(e);
            prices[edge.side().column()] +=
                    edge.side().sign() * multiplier * StrictMath.exp(sharpness * (excesses[e] - all)) / edge.unit();
        }
    }

    @Override
    double need(Tally tally, double caution) {
        double[] all = tally.values().stream().mapToDouble(this::observed).toArray();
        int count = all.length;
        double miss = 1 - limit.probability();
        int allowed = Odds.mostEvents(tally.total(), miss, RISK);
        long ownAllowed = (long) (miss * (tally.own() + tally.rest()) + 1e-9)
                - Arrays.stream(all, count - tally.own(), count)
                        .filter(excess -> excess > 0)
                        .count();
        Arrays.sort(all);
        double sampling = errorOfRuns(tally.total());
        double carrying = SHOWN * (StrictMath.hypot(sampling, errorOf(tally.carried())) - sampling);
        if (tally.rest() == 0) {
            return allowed < 0 || ownAllowed < 0 ? 1 : all[count - 1 - allowed] + carrying;
        }
        double made = Math.max(1, tally.total() - tally.rest());
        double share = Math.min(
                (Math.max(0, allowed) + 0.5)
                        / tally.total()
                        * StrictMath.exp(-caution * Math.sqrt(tally.rest() / made / Math.max(1, allowed + 1))),
                (Math.max(0, ownAllowed) + 0.5)
                        / tally.rest()
                        * StrictMath.exp(-caution / Math.sqrt((double) Math.max(1, ownAllowed + 1))));
        double need = carrying
                + exceededBy(Arrays.stream(all).filter(Double::isFinite).toArray(), Math.min(share, miss));
        return ownAllowed < 0 ? Math.max(need, Double.MIN_NORMAL) : need;
    }

    /** Returns the value that a share of some sorted values exceed. Beyond the largest it follows a normal tail. */
    private static double exceededBy(double[] sorted, double share) {
        int count = sorted.length;
        double place = (1 - share) * (count + 1) - 1;
        if (place >= count - 1) {
            return sorted[count - 1]
                    + Odds.deviation(sorted) * (Odds.quantile(1 - share) - Odds.quantile(count / (count + 1.0)));
        }
        int below = Math.max(0, (int) place);
        return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
    }

    /** A run that failed has not met its limit. */
    private double observed(double[] values) {
        double worst = values.length == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
        for (int s = 0; s < units.length && values.length > 0; s++) {
            Demands.Side side = limit.sides().get(s);
            worst = Math.max(worst, side.excess(values[side.column()]) / units[s]);
        }
        return worst;
    }
}
