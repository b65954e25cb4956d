package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.Axis;
import dev.chorda.internal.surrogate.separable.Layout;
import dev.chorda.internal.surrogate.separable.Observation;
import dev.chorda.internal.surrogate.separable.Powers;
import dev.chorda.internal.surrogate.separable.SeparableModels;
import dev.chorda.internal.surrogate.separable.Sweep;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the {@link Sweep}s of a large problem. A move is as long as the noise calls for, so none is lost in the printed
 * digits. Variables that have never changed the same function move together (Curtis, Powell and Reid, 1974).
 */
final class Sweeper {
    /** Along the axes. Shorter moves would gain nothing that the method can use, and longer ones leave the models. */
    private static final double SHORTEST = 1e-3;

    private static final double LONGEST = 0.3;

    /** The factor on √(noise / curvature), at which the errors of noise and of curvature are about equal. */
    private static final double BALANCE = 3;

    /** What is tried where a move has failed, or is not allowed: the other way, and then shorter ones. */
    private static final double[] RETRIES = {1, -1, 0.3, -0.3, 0.03, -0.03};

    /** In deviations: a change that gives a slope to a few percent. */
    private static final double VISIBLE = 20;

    private final Context context;
    private final Layout layout;
    private final Scatter scatter;
    private final int n;

    /** For each variable, the simulated functions that it has ever changed. */
    private final BitSet[] reaches;

    /** Where the longest move of each variable was last tried for want of any effect; NaN if never. */
    private final double[] blindAt;

    private boolean knowsZeros;
    private boolean zerosMisled;
    private int count;

    Sweeper(Context context, Layout layout, Scatter scatter) {
        this.context = context;
        this.layout = layout;
        this.scatter = scatter;
        n = context.dimension();
        blindAt = Vectors.filled(n, Double.NaN);
        reaches = Stream.generate(BitSet::new).limit(n).toArray(BitSet[]::new);
    }

    /** Sweeps around the start, of which nothing is known. Each variable is taken to have its share of the effect. */
    Sweep first(Observation anchor) {
        return sweep(anchor, Vectors.filled(n, BALANCE * Math.sqrt(n * scatter.shareAt(anchor) / 2)), null);
    }

    /** Sweeps around the models' centre, given the derivative of the Lagrangian by each function. */
    Sweep next(SeparableModels models, double[] weights) {
        Observation anchor = models.centre();
        if (scatter.isRough()) {
            scatter.measureAt(anchor);
        }
        double[] levels = scatter.levelsAt(anchor);
        double noise = Vectors.norm(Vectors.of(levels.length, j -> weights[j] * levels[j]));
        Powers at = models.powers(anchor.place());
        double[] slopes = Vectors.of(n, i -> Math.abs(models.coupling().matrix()[i][i]));
        for (int j = 0; j < weights.length; j++) {
            int[] columns = weights[j] == 0 ? new int[0] : models.of(j).columns();
            for (int e = 0; e < columns.length; e++) {
                slopes[columns[e]] += Math.abs(weights[j])
                        * (Math.abs(models.of(j).slope(e, at))
                                + Math.abs(models.of(j).curvature(e, at)) / 2);
            }
        }
        double least = Vectors.mean(slopes) / 2 + Double.MIN_NORMAL;
        double[] visible = visibleLengths(models, levels);
        return sweep(
                anchor,
                Vectors.of(n, i -> Math.max(visible[i], BALANCE * Math.sqrt(noise / (slopes[i] + least)))),
                models);
    }

    /**
     * Returns the move by which each variable shows clearly in some limit. One that showed in none may be about to, if it
     * has travelled or its move was short.
     */
    private double[] visibleLengths(SeparableModels models, double[] levels) {
        Sweep last = models.sweep();
        double[] lengths = Vectors.filled(n, Double.POSITIVE_INFINITY);
        boolean mayHide = false;
        for (int j = layout.goalCount(); j < levels.length && !layout.isCheap(j); j++) {
            mayHide |= levels[j] > 0;
            int[] columns = last.rows().get(j).columns();
            double[] slopes = models.slopes(j);
            for (int e = 0; e < columns.length; e++) {
                lengths[columns[e]] = Math.min(
                        lengths[columns[e]], slopes[e] == 0 ? LONGEST : VISIBLE * levels[j] / Math.abs(slopes[e]));
            }
        }
        for (int i = 0; i < n; i++) {
            double travelled = Math.abs(models.centre().place()[i] - blindAt[i]);
            if (lengths[i] == Double.POSITIVE_INFINITY) {
                lengths[i] = mayHide && !(travelled < LONGEST / 2) ? LONGEST : 0;
                blindAt[i] = lengths[i] > 0 ? models.centre().place()[i] : blindAt[i];
            }
        }
        return lengths;
    }

    private Sweep sweep(Observation centre, double[] wanted, @Nullable SeparableModels earlier) {
        Observation anchor = withRoom(centre, wanted);
        double[] planned = Vectors.of(n, i -> side(anchor, i) * Vectors.clamp(wanted[i], SHORTEST, LONGEST));
        double[] lengths = new double[n];
        double[][] changes = new double[anchor.values().length][n];
        count++;
        for (double factor : RETRIES) {
            double[] moves =
                    Vectors.of(n, i -> lengths[i] == 0 ? move(anchor, i, factor * planned[i], factor == 1) : 0);
            List<int[]> groups = groups(moves, factor == 1 && knowsZeros && !zerosMisled);
            Sample[] samples = context.evaluator()
                    .evaluateAll(groups.stream()
                            .map(group -> pointOf(anchor, group, moves))
                            .toArray(double[][]::new));
            for (int g = 0; g < samples.length; g++) {
                Observation end = layout.observe(samples[g]);
                if (!end.failed() && attribute(anchor, end, groups.get(g), moves, changes)) {
                    Arrays.stream(groups.get(g)).forEach(i -> lengths[i] = end.place()[i] - anchor.place()[i]);
                }
            }
        }
        knowsZeros = !scatter.isRough();
        double[] levels = scatter.levelsAt(anchor);
        Denoising denoising = new Denoising(anchor, lengths, earlier);
        return new Sweep(
                anchor,
                lengths,
                IntStream.range(0, levels.length)
                        .mapToObj(j -> denoising.row(j, changes[j], levels[j], scatter.isRough()))
                        .toList(),
                levels);
    }

    /** In a corner of the bounds and of strict cheap limits a variable cannot move alone, so the sweep begins further in. */
    private Observation withRoom(Observation centre, double[] wanted) {
        boolean isCornered = context.constraints().isStrict()
                && IntStream.range(0, n)
                        .anyMatch(i -> !layout.axes().get(i).variable().isDiscrete()
                                && move(centre, i, Vectors.clamp(wanted[i], SHORTEST, LONGEST), true) == 0);
        return isCornered ? layout.observe(FeasibleStart.evaluatedInside(context, centre.sample())) : centre;
    }

    /** The first moves go towards the middle of the box, where a simulator is likelier to work. Later ones take turns. */
    private int side(Observation anchor, int i) {
        Axis axis = layout.axes().get(i);
        double x = anchor.x()[i];
        boolean isHigh = axis.distance(x, axis.variable().upper())
                < -axis.distance(x, axis.variable().lower());
        return count == 0 ? (isHigh ? -1 : 1) : (count + i) % 2 == 0 ? 1 : -1;
    }

    /** Returns the move that a variable can make, or 0. A first try turns back where a bound leaves too little room. */
    private double move(Observation anchor, int i, double wish, boolean mayTurn) {
        Axis axis = layout.axes().get(i);
        double x = anchor.x()[i];
        double end = axis.nearest(axis.moved(x, wish));
        end = axis.isStepped() && end == x ? axis.variable().neighbour(x, wish > 0 ? 1 : -1) : end;
        double move = axis.isCategorical() ? 0 : axis.distance(x, end);
        double[] changes = new double[n];
        changes[i] = move;
        boolean isAllowed =
                !context.constraints().isStrict() || context.constraints().admits(layout.point(anchor, changes));
        if (isAllowed && Math.abs(move) > Math.abs(wish) / 2) {
            return move;
        }
        return mayTurn ? move(anchor, i, -wish, false) : 0;
    }

    private double[] pointOf(Observation anchor, int[] group, double[] moves) {
        double[] changes = new double[n];
        Arrays.stream(group).forEach(i -> changes[i] = moves[i]);
        return layout.point(anchor, changes);
    }

    /** Puts each variable that moves into the first group with which it shares no function, or else by itself. */
    private List<int[]> groups(double[] moves, boolean mayShare) {
        List<List<Integer>> groups = new ArrayList<>();
        List<BitSet> taken = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            int g = mayShare && !context.constraints().isStrict() ? 0 : groups.size();
            while (g < groups.size() && taken.get(g).intersects(reaches[i])) {
                g++;
            }
            if (moves[i] != 0) {
                if (g == groups.size()) {
                    groups.add(new ArrayList<>());
                    taken.add(new BitSet());
                }
                groups.get(g).add(i);
                taken.get(g).or(reaches[i]);
            }
        }
        return groups.stream()
                .map(group -> group.stream().mapToInt(i -> i).toArray())
                .toList();
    }

    /** Gives each change to its variable. Returns false if a function changed that none of a group was known to reach. */
    private boolean attribute(Observation anchor, Observation end, int[] group, double[] moves, double[][] changes) {
        double[] all = Vectors.plus(end.values(), -1, anchor.values());
        BitSet changed = new BitSet();
        IntStream.range(0, all.length)
                .filter(j -> all[j] != 0 && !layout.isCheap(j))
                .forEach(changed::set);
        if (group.length == 1) {
            reaches[group[0]].or(changed);
            IntStream.range(0, all.length).forEach(j -> changes[j][group[0]] = all[j]);
            return true;
        }
        Arrays.stream(group).forEach(i -> changed.andNot(reaches[i]));
        zerosMisled |= !changed.isEmpty();
        for (int i : changed.isEmpty() ? group : new int[0]) {
            double[] alone = layout.cheapValues(anchor, pointOf(anchor, new int[] {i}, moves));
            for (int j = 0; j < all.length; j++) {
                changes[j][i] = layout.isCheap(j) ? alone[j] - anchor.values()[j] : reaches[i].get(j) ? all[j] : 0;
            }
        }
        return changed.isEmpty();
    }
}
