package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Uncertainty;
import dev.chorda.internal.run.Confirmed;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The surfaces of all the columns in one frame, each fitted when it is first asked for. */
final class Models {
    /** In ranges of the near values: a limit that is further away than this cannot be reached by a step. */
    private static final double OUT_OF_REACH = 3;

    /** The mean size of a normal error is this share of its deviation. */
    private static final double MEAN_SIZE = Math.sqrt(2 / Math.PI);

    /** The noise near the centre is taken to differ from that at the centre by at most this factor. */
    private static final double MOST_CHANGE = 3;

    final Bench bench;
    final Frame frame;
    final boolean isRandom;
    private final Pool pool;
    private final Map<Integer, double[]> sizes;
    private final Map<Integer, Surface> surfaces = new HashMap<>();
    private final Map<Integer, Double> usualErrors = new HashMap<>();
    private final BitSet withinReach = new BitSet();

    /** Takes the sizes that earlier fits found, and adds to them. */
    Models(Bench bench, Frame frame, boolean isRandom, Map<Integer, double[]> sizes) {
        this.bench = bench;
        this.frame = frame;
        this.isRandom = isRandom;
        this.sizes = sizes;
        pool = new Pool(frame, bench.trials, isRandom);
        withinReach.set(0);
        for (Demands.Limit limit : bench.demands.limits) {
            for (Demands.Side side : limit.sides()) {
                DoubleSummaryStatistics excesses = near().stream()
                        .mapToDouble(trial -> side.excess(trial.values()[side.column()]))
                        .summaryStatistics();
                if (bench.demands.isCheap(side.column())
                        || excesses.getMax() + OUT_OF_REACH * (excesses.getMax() - excesses.getMin()) >= 0) {
                    withinReach.set(side.column());
                    withinReach.set(limit.column());
                }
            }
        }
    }

    /** Returns the models of all the runs so far, in another frame. */
    Models refitted(Frame other) {
        return new Models(bench, other, isRandom, sizes);
    }

    List<Trial> near() {
        return pool.near;
    }

    /** Returns whether a column may matter to a step. */
    boolean isWithinReach(int column) {
        return withinReach.get(column);
    }

    Surface surface(int column) {
        return fitted(column, trial -> trial.values()[column], withinReach.get(column));
    }

    /** Returns the surface of one of the function's own outputs. */
    Surface ofOutput(int output) {
        return fitted(bench.demands.width() + output, trial -> trial.sample().outputs()[output], true);
    }

    private Surface fitted(int key, ToDoubleFunction<Trial> quantity, boolean tunes) {
        return surfaces.computeIfAbsent(
                key, any -> pool.fit(quantity, sizes.computeIfAbsent(key, first -> pool.usualSizes()), tunes));
    }

    double at(int column, double[] x) {
        return at(column, x, frame.termsAt(x));
    }

    double at(int column, double[] x, double[] terms) {
        return bench.demands.isCheap(column)
                ? bench.demands.cheapValue(column, x)
                : surface(column).of(terms);
    }

    /** Returns the deviation of a run's own noise, which may change from place to place. */
    double noiseAt(int column, double[] terms) {
        if (!isRandom || bench.demands.isCheap(column)) {
            return 0;
        }
        double usual = usualErrors.computeIfAbsent(
                column,
                any -> Odds.mean(near().stream().mapToDouble(errorIn(column)).toArray()));
        return Vectors.clamp(errorSizes(column).of(terms), usual / MOST_CHANGE, usual * MOST_CHANGE) / MEAN_SIZE;
    }

    /** Returns the standard error of the change of that deviation, over this change of the terms. */
    double noiseErrorOf(int column, double[] change) {
        return errorSizes(column).errorOf(change) / MEAN_SIZE;
    }

    private Surface errorSizes(int column) {
        return fitted(-1 - column, errorIn(column), withinReach.get(column));
    }

    private ToDoubleFunction<Trial> errorIn(int column) {
        Surface mean = surface(column);
        return trial -> Math.abs(trial.values()[column] - mean.of(frame.termsAt(trial.x())));
    }

    /** Returns what the tolerances alone make of a column. */
    Confirmed.Spread spreadAt(int column, double[] design) {
        return spreadOf(x -> at(column, x), design);
    }

    /** Returns the moments of a function that is a parabola along each variable, from its values a deviation away. */
    Confirmed.Spread spreadOf(ToDoubleFunction<double[]> function, double[] design) {
        Uncertainty uncertainty = bench.course.uncertainty();
        double middle = function.applyAsDouble(design);
        double mean = middle;
        double[] causes = new double[uncertainty.deviations().length];
        double[] x = design.clone();
        for (int j = 0; j < causes.length; j++) {
            if (uncertainty.deviation(j) > 0) {
                x[j] = design[j] + uncertainty.deviation(j);
                double above = function.applyAsDouble(x) - middle;
                x[j] = design[j] - uncertainty.deviation(j);
                double below = function.applyAsDouble(x) - middle;
                x[j] = design[j];
                mean += (above + below) / 2;
                causes[j] = Vectors.square(above - below) / 4 + Vectors.square(above + below) / 2;
            }
        }
        double variance = Vectors.sum(causes);
        Vectors.scale(variance > 0 ? 1 / variance : 0, causes);
        return new Confirmed.Spread(mean, 0, Math.sqrt(variance), causes);
    }
}
